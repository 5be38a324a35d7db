package io.skytile.solvers.internal.candidates;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.solvers.internal.ops.SampleChecks;
import io.skytile.solvers.internal.ops.subtract.Pairing;
import io.skytile.solvers.internal.ops.subtract.Reference;
import io.skytile.solvers.internal.ops.subtract.SubtractSettings;
import io.skytile.solvers.internal.ops.subtract.Subtraction;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.Chain;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A reference and the weights beside it.
 *
 * @param files those that it is read from
 */
public record ReferenceFile(Reference reference, List<InputFile> files) {
  /** The file that holds the weights of a reference, if it exists. Takes a name as it was typed. */
  public static String weightsOf(String name) {
    return ImageFileNames.stem(name.replaceFirst("\\[[^/]*]$", ""))
        + ".weight.fits"
        + Section.suffixOf(name);
  }

  /** Reads the headers, and refuses what cannot be a reference. */
  public static ReferenceFile open(Configuration conf, String name) throws IOException {
    List<InputFile> listed = InputLister.list(List.of(name), conf);
    if (listed.size() != 1) {
      throw new BadInputException(
          name,
          "it names " + listed.size() + " files, and a reference is one",
          "Make one with \"skytile coadd\".");
    }
    InputFile file = listed.get(0);
    String path = file.entry().path().toString();
    List<InputFile> beside = InputLister.list(List.of(weightsOf(name)), conf, absent -> {});
    List<String> notes = new ArrayList<>();
    try (OpenFiles files = new OpenFiles(conf)) {
      List<ImageInfo> chips =
          ImageChoice.SCIENCE.choose(file.name(), files.images(path), file.selector(), notes::add);
      if (chips.isEmpty()) {
        throw new BadInputException(
            file.name(), "it has no science image", "Pick one as FILE[NAME].");
      }
      for (ImageInfo chip : chips) {
        chip.requireOneBand("a reference");
        if (beside.isEmpty() && chip.planes().isEmpty()) {
          notes.addAll(SampleChecks.ofSky(files.source(path, chip)));
        }
      }
      String weightPath = beside.isEmpty() ? "" : beside.get(0).entry().path().toString();
      List<Integer> weights = new ArrayList<>();
      for (ImageInfo chip : beside.isEmpty() ? List.<ImageInfo>of() : chips) {
        weights.add(weightIndex(chip, files.images(weightPath), beside.get(0).name()));
      }
      List<InputFile> all = Stream.concat(listed.stream(), beside.stream()).toList();
      return new ReferenceFile(new Reference(path, chips, weightPath, weights, notes), all);
    }
  }

  private static int weightIndex(ImageInfo chip, List<ImageInfo> weights, String file)
      throws BadInputException {
    return weights.stream()
        .filter(image -> weights.size() == 1 || image.index() == chip.index())
        .filter(image -> image.bounds().equals(chip.bounds()) && image.bands() == 1)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    file,
                    "it has no image of %dx%d pixels to go with %s"
                        .formatted(chip.width(), chip.height(), chip.file()),
                    "Give the reference its own weights, or move this file away."))
        .index();
  }

  /** A chain with the subtraction of this reference after it. */
  public Chain subtractedFrom(Chain frames, SubtractSettings settings) {
    return frames.then(new Pairing(reference)).then(new Subtraction(settings));
  }

  /** The paths that a run on these inputs reads. */
  public List<Path> pathsWith(Bundles inputs) {
    return inputs.pathsAnd(files.stream().map(file -> file.entry().path()).toList());
  }
}
