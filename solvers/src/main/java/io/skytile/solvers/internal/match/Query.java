package io.skytile.solvers.internal.match;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.match.Search.Match;
import io.skytile.solvers.internal.ops.Doubles;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A template and how to look for it. */
record Query(String file, Patch template, MatchSink.Options options) implements Serializable {
  /** The transforms of a larger template would not fit a task's memory. */
  private static final int MAX_SIDE = 1024;

  private static final int MAX_SAMPLES = 3 << 20;
  private static final int TILE_SAMPLES = 1 << 21;
  private static final Comparator<Match> RASTER_ORDER =
      Comparator.comparingDouble(Match::y).thenComparingDouble(Match::x);

  interface Sink {
    void accept(List<Match> matches) throws IOException;
  }

  /** Reads a template, and refuses one that could match nothing. */
  static Query read(InputFile input, MatchSink.Options options, Configuration conf)
      throws IOException {
    try (ImageFile open = ImageFiles.open(input.entry().path(), conf)) {
      ImageInfo image = ImageChoice.first(input, open);
      Integer band = options.band();
      int bands = band == null ? image.bands() : 1;
      if (Math.max(image.width(), image.height()) > MAX_SIDE
          || image.bounds().area() * bands > MAX_SAMPLES) {
        throw new BadInputException(
            image.file(),
            "%dx%dx%d is too large for a template".formatted(image.width(), image.height(), bands),
            "Cut it to at most " + MAX_SIDE + " pixels a side and " + MAX_SAMPLES + " samples.");
      }
      int first = band == null || image.bands() == 1 ? 0 : requireBand(image, band);
      double[] samples = new double[(int) image.bounds().area() * bands];
      Patch template =
          read(new Doubles(), open.reader(image), image.bounds(), first, bands, samples);
      check(image.file(), template, options);
      return new Query(image.file(), template, options);
    }
  }

  private static void check(String file, Patch template, MatchSink.Options options)
      throws BadInputException {
    double[] samples = template.samples();
    if (!Arrays.stream(samples).allMatch(Double::isFinite)) {
      throw new BadInputException(
          file, "the template has missing pixels", "Cut it from a part that has none.");
    }
    int area = (int) template.window().area();
    if (!options.exact()
        && IntStream.range(0, samples.length).allMatch(i -> samples[i] == samples[i - i % area])) {
      throw new BadInputException(
          file,
          "the template is constant, so nothing correlates with it",
          "Include some background, or use --method exact.");
    }
  }

  int haloRows() {
    return Search.halo(template.height());
  }

  /** The tile with its halo, its scores and tables, and the grids of the transforms. */
  long heapBytes() {
    long tile = Math.max(2L * TILE_SAMPLES, 16 * template.samples().length);
    return (64 << 20) + 32 * tile;
  }

  Search newSearch() {
    return options.exact()
        ? Search.byEquality(template)
        : Search.byCorrelation(template, options.threshold());
  }

  /** The first band to search in an image; refuses one that the template does not fit. */
  int firstBand(ImageInfo image) throws BadInputException {
    if (image.width() < template.width() || image.height() < template.height()) {
      throw new BadInputException(
          image.file(),
          "at %dx%d it is smaller than the template %s, which is %dx%d"
              .formatted(image.width(), image.height(), file, template.width(), template.height()),
          "Check that the two are not swapped.");
    }
    Integer band = options.band();
    if (band == null && image.bands() != template.bands()) {
      throw new BadInputException(
          image.file(),
          "it has %d band(s), but the template %s has %d"
              .formatted(image.bands(), file, template.bands()),
          "Pick one with --band.");
    }
    return band == null ? 0 : requireBand(image, band);
  }

  /** Passes on a region's matches in raster order. */
  void run(Search search, ImageSource source, Window rows, Sink sink) throws IOException {
    ImageInfo image = source.info();
    int first = firstBand(image);
    int haloColumns = Search.halo(template.width());
    TileSize size = tileSize(options.tile(), image.width());
    Doubles doubles = new Doubles();
    double[] samples = new double[0];
    List<Match> rowOfTiles = new ArrayList<>();
    for (Tile tile : new TileGrid(image.bounds(), rows, size, haloColumns, haloRows())) {
      int length = Math.toIntExact(tile.padded().area() * template.bands());
      samples = samples.length < length ? new double[length] : samples;
      Patch patch = read(doubles, source, tile.padded(), first, template.bands(), samples);
      rowOfTiles.addAll(search.find(patch, tile.core()));
      if (tile.core().right() == image.width() && !rowOfTiles.isEmpty()) {
        rowOfTiles.sort(RASTER_ORDER);
        sink.accept(rowOfTiles);
        rowOfTiles.clear();
      }
    }
  }

  private TileSize tileSize(@Nullable TileSize asked, int imageWidth) {
    if (asked != null) {
      return asked;
    }
    int pixels = TILE_SAMPLES / template.bands();
    int side = (int) Math.sqrt(pixels);
    int wanted = Math.max(pixels / imageWidth, Math.min(16 * template.height(), side));
    int rows = Math.max(wanted, 2 * template.height());
    return new TileSize(Math.max(pixels / rows, 2 * template.width()), rows);
  }

  private static int requireBand(ImageInfo image, int band) throws BadInputException {
    if (band >= image.bands()) {
      throw new BadInputException(
          image.file(),
          "it has no band " + (band + 1),
          "Give a --band from 1 to " + image.bands() + ".");
    }
    return band;
  }

  private static Patch read(
      Doubles doubles, ImageSource reader, Window window, int first, int bands, double[] samples)
      throws IOException {
    ImageInfo image = reader.info();
    int area = (int) window.area();
    for (int band = 0; band < bands; band++) {
      doubles.read(reader, window, first + band, samples, band * area);
      // A cut-out of a scaled image is usually saved as float32, and must still equal its source.
      if (image.metadata().encodingOf(first + band, image.encoding()).isScaled()) {
        for (int i = band * area; i < (band + 1) * area; i++) {
          samples[i] = (float) samples[i];
        }
      }
    }
    return new Patch(window, bands, samples);
  }
}
