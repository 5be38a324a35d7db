package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.npy.NpyArray;
import io.skytile.formats.internal.plan.InputLister;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The samples that some settings name, checked as far as their headers allow.
 *
 * @param files all that they are read from
 */
public record TrainingSet(SamplePairs pairs, List<Path> files, List<String> notes) {
  private static final Pattern MATRIX_NAME =
      Pattern.compile("(?is).*\\.(csv|tsv|txt|npy)(\\.gz|\\.bz2)?");
  private static final int MOST_VALUES = 4096;

  public static TrainingSet plan(Configuration conf, SampleSettings settings) throws IOException {
    List<InputFile> low =
        settings.low().isEmpty() ? List.of() : InputLister.list(settings.low(), conf);
    List<InputFile> high = InputLister.list(settings.high(), conf);
    List<InputFile> all = Stream.concat(low.stream(), high.stream()).toList();
    List<String> notes = new ArrayList<>();
    boolean matrices = isMatrix(high.get(0), conf);
    for (InputFile file : all) {
      if (isMatrix(file, conf) != matrices || (matrices && Math.max(low.size(), high.size()) > 1)) {
        throw new BadInputException(
            file.name(),
            "a matrix of samples cannot be mixed with further inputs",
            "Give --low and --high one matrix each, or images alone.");
      }
    }
    SamplePairs pairs;
    if (!matrices) {
      pairs = ImageDraw.plan(conf, low, high, settings);
    } else if (settings.samples() != null || settings.patch() != null) {
      throw new BadInputException(
          high.get(0).name(),
          "it is a matrix, whose samples are all used as they are",
          "Leave out --samples and --patch.");
    } else {
      MatrixFile highFile = MatrixFile.of(high.get(0), conf, notes::add);
      pairs =
          low.isEmpty()
              ? MatrixPairs.ofHigh(highFile, settings)
              : MatrixPairs.of(
                  MatrixFile.of(low.get(0), conf, notes::add), highFile, settings.kind());
    }
    requireUsable(pairs, low.isEmpty());
    if (pairs.lowValues() > pairs.highValues()) {
      notes.add(
          "The low samples have more values than the high ones; are --low and --high swapped?");
    }
    return new TrainingSet(pairs, all.stream().map(file -> file.entry().path()).toList(), notes);
  }

  private static void requireUsable(SamplePairs pairs, boolean lowIsMade) throws BadInputException {
    int values = Math.max(pairs.lowValues(), pairs.highValues());
    if (values > MOST_VALUES || pairs.count() == 0 || pairs.lowValues() == 0) {
      throw new BadInputException(
          pairs.name(),
          "it gives %d samples of %d values, and a sample may have 1 to %d"
              .formatted(pairs.count(), values, MOST_VALUES),
          "Check that a row is a sample.");
    }
    if (lowIsMade && pairs.lowValues() < 2) {
      throw new BadInputException(
          pairs.name(),
          "its " + values + " bands would leave the low side only one",
          "Use a smaller --band-step, or train on images of one band.");
    }
  }

  /** By its name, or by numpy's mark whatever the name. */
  private static boolean isMatrix(InputFile file, Configuration conf) throws IOException {
    if (file.set() != null || MATRIX_NAME.matcher(file.entry().name()).matches()) {
      return file.set() == null;
    }
    try (ByteSource source = ByteSources.openStored(file.entry().path(), conf)) {
      return NpyArray.matches(source);
    }
  }
}
