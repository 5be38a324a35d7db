package io.skytile.solvers.internal.change;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.raster.Bundles;
import io.skytile.solvers.internal.raster.OutputType;
import io.skytile.tiling.Raster;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is computed from two dates, and how it is stored.
 *
 * @param method a {@link Composite} or a {@link LogRatio}
 * @param threshold null for the values themselves, else a mask's threshold or {@link #OTSU}
 */
public record Change(RasterOperation method, @Nullable Double threshold, OutputType type)
    implements Serializable {
  /** In place of a threshold, asks for one from each image's histogram. */
  public static final double OTSU = -1;

  /** The share of values that a picture saturates at either end. */
  private static final double SATURATED = 0.02;

  private static final long MASK_MISSING = 255;
  private static final List<Integer> MASK_PALETTE = List.of(0x000000, 0xffffff);

  /** What a histogram decides: a mask's threshold is {@code high}; a stretch takes both. */
  record Levels(double low, double high) implements Serializable {}

  /** Refuses two dates that this method cannot compare. */
  void check(List<ImageInfo> dates) throws BadInputException {
    Bundles.requireSameBands(dates);
    ImageInfo first = dates.get(0);
    if (method instanceof Composite composite && composite.band() >= first.bands()) {
      throw new BadInputException(
          first.file(),
          "it has no band " + (composite.band() + 1),
          "Give a --band from 1 to " + first.bands() + ".");
    }
  }

  ImageSpec spec(String name, ImageInfo first) {
    Metadata metadata = first.metadata().withoutBands();
    boolean picture = isPicture(name);
    if (threshold != null) {
      Colour colour = picture ? Colour.ofPalette(MASK_PALETTE) : Colour.GREY;
      return bytes(first, MASK_MISSING, metadata.withColour(colour));
    }
    if (method instanceof Composite) {
      List<Band> names = Stream.of("before", "after", "mean").map(Band.PLAIN::withName).toList();
      metadata = metadata.withColour(Colour.RGB).withBands(names);
    } else {
      metadata = metadata.withUnit("dB");
    }
    return picture ? bytes(first, 0, metadata) : type.spec(first, method.bands(1), metadata);
  }

  boolean needsHistogram(String name) {
    return threshold == null ? isPicture(name) : threshold == OTSU;
  }

  /** Counts a tile of the method's results: both dates, or the ratio's magnitudes. */
  void count(Raster result, Histogram histogram) {
    boolean dates = method instanceof Composite;
    int count = (int) result.window().area() * (dates ? 2 : 1);
    for (int i = 0; i < count; i++) {
      histogram.add(dates ? result.samples()[i] : Math.abs(result.samples()[i]));
    }
  }

  Levels levels(Histogram histogram) {
    if (threshold != null) {
      return new Levels(0, histogram.otsu());
    }
    double high = histogram.quantile(1 - SATURATED);
    double low = histogram.quantile(SATURATED);
    boolean dates = method instanceof Composite;
    // A few objects on an even background would otherwise leave no range at all.
    if (dates ? low == high : high < Float.MIN_NORMAL) {
      low = histogram.quantile(0);
      high = histogram.quantile(1);
    }
    return new Levels(dates ? low : -high, high);
  }

  /** The whole operation, given the levels if it {@link #needsHistogram}. */
  RasterOperation operation(@Nullable Levels levels) {
    if (threshold != null) {
      return Recoded.mask(method, levels == null ? threshold : levels.high());
    }
    return levels == null ? method : Recoded.stretch(method, levels.low(), levels.high());
  }

  private ImageSpec bytes(ImageInfo first, long missing, Metadata metadata) {
    Encoding encoding = new Encoding(SampleType.UINT8, 1, 0, missing);
    return ImageSpec.of(
        first.width(), first.height(), method.bands(1), encoding, metadata.withUnit(""));
  }

  private static boolean isPicture(String name) {
    return ImageFormat.find(name).orElse(null) == ImageFormat.PNG;
  }
}
