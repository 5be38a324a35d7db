package io.skytile.solvers.internal.ops.stack;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import java.util.List;
import java.util.Map;

/**
 * Combines aligned frames pixel by pixel. The result has a {@link #COVERAGE} plane.
 *
 * @param frames how many of the inputs are frames; any after them are their weights, in order
 */
public record Stack(Method method, int frames, OutputType type) implements Operation {
  /** The plane that tells how many frames each pixel used. */
  public static final String COVERAGE = "COVERAGE";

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
    return type.of(first, first.bands(), first.metadata().unscaled());
  }

  @Override
  public Map<String, ImageInfo> describePlanes(List<ImageInfo> inputs) {
    return Map.of(COVERAGE, coverage(inputs.get(0)));
  }

  ImageInfo coverage(ImageInfo first) {
    Encoding counts = Encoding.of(frames <= 0xffff ? SampleType.UINT16 : SampleType.INT32);
    return first.with(
        first.bands(),
        counts,
        first.metadata().withoutBands().withUnit("").withColour(Colour.GREY));
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) throws BadInputException {
    return new StackedImage(this, inputs);
  }
}
