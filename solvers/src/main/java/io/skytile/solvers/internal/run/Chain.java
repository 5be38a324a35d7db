package io.skytile.solvers.internal.run;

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
 */
public record Chain(Bundles inputs, List<Operation> operations) {
  public static Chain of(Bundles inputs) {
    return new Chain(inputs, List.of());
  }

  /** The images of some files, each on its own. */
  public static Chain of(List<InputFile> files) {
    return of(Bundles.each(files));
  }

  public Chain then(Operation next) {
    return new Chain(inputs, Stream.concat(operations.stream(), Stream.of(next)).toList());
  }

  /** What becomes of one bundle: its image under the empty name, and that image's planes. */
  public Map<String, ImageInfo> describe(List<ImageInfo> bundle) throws IOException {
    List<ImageInfo> images = bundle;
    Map<String, ImageInfo> result = new HashMap<>();
    for (Operation operation : operations) {
      ImageInfo image = operation.describe(images);
      result = new HashMap<>(operation.describePlanes(images));
      images = List.of(image);
    }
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
