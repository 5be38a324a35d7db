package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.solvers.internal.ops.Operation;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The images of a run: its inputs, and the operations that each goes through with no file between.
 * The first operation takes all images of a bundle.
 *
 * @param settled whether an earlier step of a pipeline has chosen the HDUs
 */
public record Chain(Bundles inputs, List<Operation> operations, Hdus hdus, boolean settled) {
  public Chain(Bundles inputs, List<Operation> operations, Hdus hdus) {
    this(inputs, operations, hdus, false);
  }

  /** How much of each file goes through. */
  public enum Hdus {
    FIRST,
    /** Every science image, into one file. An only chip becomes its primary image. */
    SCIENCE,
    /** The same, but an only chip that was an extension stays one. */
    SAME_LAYOUT;

    ImageChoice choice() {
      return this == FIRST ? ImageChoice.FIRST : ImageChoice.SCIENCE;
    }
  }

  public static Chain of(Bundles inputs) {
    return new Chain(inputs, List.of(), Hdus.FIRST);
  }

  /** The images of some files, each on its own. */
  public static Chain of(List<InputFile> files) {
    return of(Bundles.each(files));
  }

  public Chain then(Operation next) {
    return new Chain(
        inputs, Stream.concat(operations.stream(), Stream.of(next)).toList(), hdus, settled);
  }

  /** Takes every science image of each file. The files of a bundle pair chip by chip. */
  public Chain wholeFiles() {
    return taking(Hdus.SCIENCE);
  }

  public Chain taking(Hdus others) {
    return settled ? this : new Chain(inputs, operations, others);
  }

  /** For the next step of a pipeline, which gets the images that this chain gives and no others. */
  Chain handedOn() {
    return new Chain(inputs, operations, hdus, true);
  }

  /** What becomes of one bundle: its image under the empty name, and that image's planes. */
  public Map<String, ImageInfo> describe(List<ImageInfo> bundle) throws IOException {
    List<ImageInfo> images = bundle;
    for (Operation operation : operations) {
      images = List.of(operation.describe(images).withPlanes(operation.describePlanes(images)));
    }
    Map<String, ImageInfo> result = new HashMap<>(images.get(0).planes());
    result.put("", images.get(0));
    return result;
  }

  int haloRows() {
    return operations.stream().mapToInt(Operation::haloRows).sum();
  }

  int surveyPasses() {
    return operations.stream().mapToInt(Operation::surveyPasses).sum();
  }
}
