package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A made-up frame of stars and galaxies on a tilted, noisy sky. A seed fixes every pixel. */
public final class SyntheticSky {
  /** A Moffat profile of this shape and total flux. */
  public record Source(Conic shape, double flux, double peak) {}

  private static final double SKY = 150;
  private static final double NOISE = 5;
  private static final double STAR_WIDTH = 3;
  private static final double FAINTEST_FLUX = 400;
  private static final double FAINTEST_DRAWN = 0.05;

  private final Window bounds;
  private final long seed;
  private final List<Source> sources = new ArrayList<>();

  public SyntheticSky(int width, int height, int sourceCount, long seed) {
    this.bounds = new Window(0, 0, width, height);
    this.seed = seed;
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < sourceCount; i++) {
      double x = random.nextDouble(width);
      double y = random.nextDouble(height);
      if (i % 10 == 9) {
        // A close neighbour, to be deblended.
        x = sources.get(i - 1).shape().x() + random.nextDouble(5, 10);
        y = sources.get(i - 1).shape().y() + random.nextDouble(-8, 8);
      }
      double flux = FAINTEST_FLUX * StrictMath.pow(random.nextDouble(0.005, 1), -1.2);
      double stretch = random.nextBoolean() ? 0 : StrictMath.pow(flux / FAINTEST_FLUX, 0.25);
      double a = STAR_WIDTH * (1 + stretch * random.nextDouble(0.4, 1));
      double b = STAR_WIDTH + (a - STAR_WIDTH) * random.nextDouble();
      Conic shape = Conic.ofAxes(x, y, a, b, random.nextDouble(-1.5, 1.5));
      double total = flux * a / 3;
      sources.add(new Source(shape, total, 2 * total / (Math.PI * a * b)));
    }
  }

  public List<Source> sources() {
    return sources;
  }

  public Raster render() {
    return render(0, bounds.height());
  }

  /** Some full-width rows. */
  public Raster render(int top, int rows) {
    Raster raster = Raster.allocate(new Window(0, top, bounds.width(), rows), 1);
    float[] pixels = raster.samples();
    for (int y = top; y < top + rows; y++) {
      SplittableRandom noise = new SplittableRandom(seed << Integer.SIZE | y).split();
      for (int x = 0; x < bounds.width(); x++) {
        double tilt = 10.0 * x / bounds.width() - 6.0 * y / bounds.height();
        pixels[(y - top) * bounds.width() + x] =
            (float) (SKY + tilt + NOISE * noise.nextGaussian());
      }
    }
    sources.forEach(source -> draw(source, raster));
    return raster;
  }

  private static void draw(Source source, Raster raster) {
    Conic conic = source.shape();
    double peak = source.peak();
    Window box = conic.box(Math.sqrt(StrictMath.cbrt(peak / FAINTEST_DRAWN)), raster.window());
    if (box == null) {
      return;
    }
    for (int y = box.y(); y < box.bottom(); y++) {
      int row = raster.index(0, y, 0);
      for (int x = box.x(); x < box.right(); x++) {
        double base = 1 + conic.squaredRadius(x, y);
        raster.samples()[row + x] += (float) (peak / (base * base * base));
      }
    }
  }
}
