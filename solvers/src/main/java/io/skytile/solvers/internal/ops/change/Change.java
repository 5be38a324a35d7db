package io.skytile.solvers.internal.ops.change;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.Mismatches;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.Decibel;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.solvers.internal.ops.kernel.WindowImage;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is computed from two dates, and how it is stored.
 *
 * @param method a {@link Composite} or a {@link LogRatio}
 * @param picture whether values are stretched to bytes, for people to look at
 * @param levels null until a survey has found them
 * @param threshold null for the values themselves, else a mask's threshold or {@link #OTSU}
 */
public record Change(
    RasterOperation method,
    @Nullable Double threshold,
    OutputType type,
    boolean picture,
    @Nullable Levels levels)
    implements Operation {
  /** In place of a threshold, asks for one from each image's histogram. */
  public static final double OTSU = -1;

  /** The share of values that a picture saturates at either end. */
  private static final double SATURATED = 0.02;

  private static final long MASK_MISSING = 255;
  private static final List<Integer> MASK_PALETTE = List.of(0x000000, 0xffffff);

  /** What a histogram decides: a mask's threshold is {@code high}; a stretch takes both. */
  record Levels(double low, double high) implements Serializable {}

  public Change(
      RasterOperation method, @Nullable Double threshold, OutputType type, boolean picture) {
    this(method, threshold, type, picture, null);
  }

  @Override
  public ImageInfo describe(List<ImageInfo> dates) throws BadInputException {
    ImageInfo.requireSameBands(dates);
    ImageInfo first = dates.get(0);
    if (method instanceof Composite composite && composite.band() >= first.bands()) {
      throw new BadInputException(
          first.file(),
          "it has no band " + (composite.band() + 1),
          "Give a --band from 1 to " + first.bands() + ".");
    }

    boolean sameValues =
        method instanceof Composite
            && threshold == null
            && !picture
            && Mismatches.units(dates).isEmpty();
    Metadata metadata =
        (sameValues ? Meaning.keep(dates, Meaning.UNIT, Meaning.SCALE) : Meaning.keep(dates))
            .withoutBands();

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
    return picture ? bytes(first, 0, metadata) : type.of(first, method.bands(1), metadata);
  }

  @Override
  public List<String> warnings(List<ImageSource> dates) {
    return method instanceof LogRatio ratio && !ratio.decibels()
        ? Decibel.warning(Operation.infos(dates))
        : List.of();
  }

  @Override
  public List<String> mismatches(List<ImageInfo> dates) {
    return Mismatches.of(dates);
  }

  @Override
  public int haloRows() {
    return method.haloRows();
  }

  /** Otsu's threshold and a picture's stretch come from a histogram. */
  @Override
  public int surveyPasses() {
    return (threshold == null ? picture : threshold == OTSU) ? 1 : 0;
  }

  @Override
  public Change survey(Survey dates) throws IOException {
    if (surveyPasses() == 0) {
      return this;
    }
    Histogram all = dates.pass(this::histogram).stream().reduce(Histogram::merge).orElseThrow();
    return new Change(method, threshold, type, picture, levels(all));
  }

  /** The threshold in decibels, if the survey found it. */
  @Override
  public List<String> findings() {
    return threshold == null || levels == null
        ? List.of()
        : List.of(Float.toString((float) levels.high()));
  }

  @Override
  public ImageSource apply(List<ImageSource> dates) throws BadInputException {
    return new WindowImage(operation(), dates, describe(Operation.infos(dates)));
  }

  private Histogram histogram(List<ImageSource> dates, Window rows) throws IOException {
    WindowImage values = new WindowImage(method, dates, describe(Operation.infos(dates)));
    Histogram histogram = new Histogram();
    for (Tile tile : new TileGrid(rows, rows, values.tileSize(), 0, 0)) {
      count(values.raster(tile.core()), histogram);
    }
    return histogram;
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

  private RasterOperation operation() {
    if (threshold != null) {
      return Recoded.mask(method, levels == null ? threshold : levels.high());
    }
    return levels == null ? method : Recoded.stretch(method, levels.low(), levels.high());
  }

  private ImageInfo bytes(ImageInfo first, long missing, Metadata metadata) {
    Encoding encoding = new Encoding(SampleType.UINT8, 1, 0, missing);
    return first.with(method.bands(1), encoding, metadata.withUnit(""));
  }
}
