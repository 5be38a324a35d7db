package io.skytile.solvers.internal.ops.stack;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.Mismatches;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.Decibel;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.SampleChecks;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Combines aligned frames pixel by pixel. The result has a {@link #COVERAGE} plane.
 *
 * @param frames how many of the inputs are frames; any after them are their weights, in order
 * @param decibels whether the samples are decibels, which are combined as powers
 * @param shares each frame's typical weight, once a survey has found it; else none
 */
public record Stack(
    Method method, int frames, OutputType type, Clip clip, boolean decibels, List<Double> shares)
    implements Operation {
  /** The typical weights are taken from one row in so many. */
  private static final int SURVEY_STEP = 64;

  /** The plane that tells how many frames each pixel used. */
  public static final String COVERAGE = "COVERAGE";

  public Stack(Method method, int frames, OutputType type) {
    this(method, frames, type, Clip.DEFAULT, false, List.of());
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    ImageInfo.requireSameBands(inputs.subList(0, frames));
    ImageInfo first = inputs.get(0);
    for (ImageInfo weight : inputs.subList(frames, inputs.size())) {
      if (weight.bands() != 1 && weight.bands() != first.bands()) {
        throw new BadInputException(
            weight.file(),
            "it has %d bands, but %s has %d".formatted(weight.bands(), first.file(), first.bands()),
            "Give weights one band, or as many as the frames.");
      }
    }
    return type.of(
        first, first.bands(), StackMetadata.of(inputs.subList(0, frames), method, shares));
  }

  @Override
  public List<String> warnings(List<ImageSource> inputs) throws IOException {
    List<String> warnings = new ArrayList<>(SampleChecks.narrowing(inputs.get(0)));
    if (!decibels && method != Method.MEDIAN) {
      warnings.addAll(Decibel.warning(Operation.infos(inputs.subList(0, frames))));
    }
    if (method == Method.CLIPPED_MEAN && frames < clip.leastFrames()) {
      warnings.add(
          "So few frames cannot lose an outlier: this cut needs %d, and there are %d. %s"
              .formatted(
                  clip.leastFrames(),
                  frames,
                  frames < 3 ? "Add frames." : "Add --deviation mad, or take the median."));
    }
    return warnings;
  }

  @Override
  public List<String> mismatches(List<ImageInfo> inputs) {
    return Mismatches.of(inputs.subList(0, frames));
  }

  /** The effective gain of a weighted mean depends on how much each frame counts. */
  @Override
  public Stack survey(Survey inputs) throws IOException {
    List<ImageInfo> images = inputs.images();
    if (images.size() == frames
        || method == Method.MEDIAN
        || !StackMetadata.haveGains(images.subList(0, frames))) {
      return this;
    }
    List<double[]> regions = inputs.pass(this::sumWeights);
    List<Double> sums =
        IntStream.range(0, frames)
            .mapToObj(frame -> regions.stream().mapToDouble(region -> region[frame]).sum())
            .toList();
    return new Stack(method, frames, type, clip, decibels, sums);
  }

  private double[] sumWeights(List<ImageSource> inputs, Window rows) throws IOException {
    double[] sums = new double[frames];
    float[] row = new float[rows.width()];
    int middle = inputs.get(0).info().height() / 2;
    for (int frame = 0; frame < frames; frame++) {
      for (int y = rows.y() + Math.floorMod(middle - rows.y(), SURVEY_STEP);
          y < rows.bottom();
          y += SURVEY_STEP) {
        inputs.get(frames + frame).read(new Window(0, y, row.length, 1), 0, 1, row);
        for (float weight : row) {
          sums[frame] += weight > 0 && Float.isFinite(weight) ? weight : 0;
        }
      }
    }
    return sums;
  }

  @Override
  public Map<String, ImageInfo> describePlanes(List<ImageInfo> inputs) {
    return Map.of(COVERAGE, coverage(inputs));
  }

  ImageInfo coverage(List<ImageInfo> inputs) {
    ImageInfo first = inputs.get(0);
    Encoding counts = Encoding.of(frames <= 0xffff ? SampleType.UINT16 : SampleType.INT32);
    return first.with(
        first.bands(), counts, Meaning.keep(inputs.subList(0, frames)).withoutBands());
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) throws BadInputException {
    return new StackedImage(this, inputs);
  }
}
