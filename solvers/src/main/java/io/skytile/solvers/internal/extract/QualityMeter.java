package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.solvers.internal.extract.Extraction.Share;
import io.skytile.solvers.internal.extract.catalogue.Catalogue;
import io.skytile.solvers.internal.extract.detect.Detection;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.solvers.internal.ops.background.Surface;
import io.skytile.solvers.internal.run.FrameQuality;
import io.skytile.solvers.internal.run.FrameQuality.Figure;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Measures a frame's quality in one more pass, from its sky and its brightest sources. */
final class QualityMeter {
  private static final int MOST_STARS = 300;
  private static final int FEWEST_STARS = 3;

  /** Both in units of the sky's noise. */
  private static final double LEAST_PEAK = 15;

  private static final double LEAST_NEIGHBOUR = 2;

  /** A peak this near saturation may be flattened already. */
  private static final double MOST_OF_SATURATION = 0.9;

  private static final int MOST_REACH = 40;
  private static final double DEPTH_SIGMAS = 5;

  /** The pixels whose noise a fitted Gaussian gathers, for each square of its width. */
  private static final double NOISE_AREA = Math.PI / (2 * Math.log(2));

  private record Task(SkyModel sky, List<Shape> sources) implements Serializable {}

  private record Found(long masked, List<StarCore> cores) implements Serializable {}

  private QualityMeter() {}

  static FrameQuality measure(
      FramePasses regions, List<Share> shares, ImageInfo image, Catalogue catalogue)
      throws IOException {
    SkyModel sky = shares.get(0).sky();
    List<Shape> bright = brightest(shares, sky, catalogue.camera().saturation());
    List<Task> tasks = new ArrayList<>();
    for (Window rows : regions.rows()) {
      tasks.add(
          new Task(sky, bright.stream().filter(s -> rows.contains(s.peakX(), s.peakY())).toList()));
    }
    List<Found> found = regions.map(tasks, QualityMeter::look);
    Map<Figure, Double> figures = new EnumMap<>(Figure.class);
    figures.put(Figure.SKY, (double) sky.globalSky());
    figures.put(Figure.NOISE, (double) sky.globalRms());
    long masked = found.stream().mapToLong(Found::masked).sum();
    figures.put(Figure.MASKED_SHARE, masked / (double) image.bounds().area());
    List<StarCore> stars = stars(found.stream().flatMap(each -> each.cores().stream()).toList());
    if (!stars.isEmpty()) {
      double seeing = median(stars, StarCore::width);
      double faintest = DEPTH_SIGMAS * sky.globalRms() * seeing * Math.sqrt(NOISE_AREA);
      double zeroPoint = catalogue.settings().measures().zeroPoint();
      figures.put(Figure.SEEING, seeing);
      figures.put(Figure.SEEING_ARCSEC, seeing * arcseconds(image, catalogue));
      figures.put(Figure.ELLIPTICITY, median(stars, StarCore::ellipticity));
      figures.put(Figure.DEPTH, zeroPoint - 2.5 * StrictMath.log10(faintest));
    }
    figures.values().removeIf(value -> !Double.isFinite(value));
    Cards header = Cards.of(image.metadata().cards());
    long seconds = Math.round(header.number("EXPTIME").orElse(0));
    return new FrameQuality(header.text("FILTER").orElse("") + " " + seconds, figures);
  }

  private static List<Shape> brightest(List<Share> shares, SkyModel sky, double saturation) {
    return shares.stream()
        .flatMap(share -> share.objects().stream())
        .map(Detection::shape)
        .filter(shape -> !shape.atEdge())
        .filter(shape -> shape.peak() + sky.globalSky() < MOST_OF_SATURATION * saturation)
        .sorted(Comparator.comparingDouble(shape -> -shape.filteredPeak()))
        .limit(MOST_STARS)
        .toList();
  }

  private static Found look(RegionWork region, Task task) throws IOException {
    long masked = 0;
    for (Tile tile : region.tiles()) {
      Window core = tile.core();
      Raster pixels = region.pixels().peek(core);
      for (int y = core.y(); y < core.bottom(); y++) {
        masked += missing(pixels.samples(), pixels.index(core.x(), y, 0), core.width());
      }
    }
    Surface sky = task.sky().skySurface();
    double noise = task.sky().globalRms();
    List<StarCore> cores = new ArrayList<>();
    for (Shape source : task.sources()) {
      int x = source.peakX();
      int y = source.peakY();
      int reach = (int) Math.min(MOST_REACH, Math.ceil(2 * source.b()) + 1);
      Window box = Window.between(x - reach, y - reach, x + reach + 1, y + reach + 1);
      if (region.image().contains(box)) {
        Raster stamp = withoutSky(region.pixels().peek(box), box, sky);
        if (stamp.samples()[stamp.index(x, y, 0)] > LEAST_PEAK * noise) {
          StarCore.fit(stamp, x, y, LEAST_NEIGHBOUR * noise).ifPresent(cores::add);
        }
      }
    }
    return new Found(masked, cores);
  }

  private static Raster withoutSky(Raster pixels, Window box, Surface sky) {
    Raster stamp = Raster.allocate(box, 1);
    for (int y = box.y(); y < box.bottom(); y++) {
      sky.subtractRow(pixels, y, box.x(), box.right(), stamp.samples(), stamp.index(box.x(), y, 0));
    }
    return stamp;
  }

  private static int missing(float[] values, int from, int count) {
    int missing = 0;
    for (int i = from; i < from + count; i++) {
      missing += Float.isFinite(values[i]) ? 0 : 1;
    }
    return missing;
  }

  /** Stars all have one width, and galaxies any: the third whose widths lie closest together. */
  private static List<StarCore> stars(List<StarCore> cores) {
    List<StarCore> sorted =
        cores.stream()
            .sorted(
                Comparator.comparingDouble(StarCore::width).thenComparing(StarCore::ellipticity))
            .toList();
    int count = Math.max(FEWEST_STARS, sorted.size() / 3);
    List<StarCore> closest = List.of();
    double least = Double.POSITIVE_INFINITY;
    for (int first = 0; first + count <= sorted.size(); first++) {
      double ratio = sorted.get(first + count - 1).width() / sorted.get(first).width();
      if (ratio < least) {
        least = ratio;
        closest = sorted.subList(first, first + count);
      }
    }
    return closest;
  }

  private static double median(List<StarCore> stars, ToDoubleFunction<StarCore> figure) {
    return stars.stream().mapToDouble(figure).sorted().toArray()[stars.size() / 2];
  }

  /** The side of the middle pixel; NaN without a WCS. */
  private static double arcseconds(ImageInfo image, Catalogue catalogue) {
    SkyProjection sky = catalogue.projection();
    return sky == null
        ? Double.NaN
        : 3600 * Math.sqrt(sky.pixelArea(image.width() / 2.0, image.height() / 2.0));
  }
}
