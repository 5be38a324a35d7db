package io.skytile.solvers.internal.demo;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A made-up field of stars, galaxies and transients. Everything in it is a sum of Gaussians, so any
 * seeing blurs it exactly. Places are in pixels from the field's centre.
 */
public final class SurveyField {
  static final double RA = 150.1;
  static final double DEC = 2.2;

  /** A point that rises to {@code peak} ADU on {@code peakDay}, and then fades. */
  public record Transient(double x, double y, double peak, double peakDay, double riseDays) {
    /** Zero until it begins to rise. */
    public double flux(double day) {
      double age = 1 + (day - peakDay) / riseDays;
      return age <= 0 ? 0 : peak * age * age * StrictMath.exp(2 - 2 * age);
    }

    /** Over the later frames. */
    public double meanFlux() {
      return SurveyNight.LATER_DAYS.stream().mapToDouble(this::flux).average().orElseThrow();
    }

    public double arcsecondsFrom(double ra, double dec) {
      double east = (ra - RA) * Math.cos(Math.toRadians(DEC));
      double pixel = SyntheticFrames.PIXEL_DEGREES;
      return 3600 * Math.hypot(east + x * pixel, dec - DEC - y * pixel);
    }
  }

  /** All but the last lie in a galaxy. */
  public static final List<Transient> TRANSIENTS =
      List.of(
          new Transient(-82.3, 64.6, 16_000, 12, 9),
          new Transient(95.4, -48.2, 9_000, 19, 11),
          new Transient(31.8, 117.1, 6_000, 9, 7),
          new Transient(-46.5, -104.7, 12_000, 8, 3.5));

  private static final int REACH = 215;
  private static final int STARS = 130;
  private static final int GALAXIES = 90;
  private static final double FAINTEST_DRAWN = 0.02;

  /** The share of the light and the relative width of each Gaussian. */
  private static final double[][] PSF = {{0.85, 1}, {0.15, 2}};

  private static final double[][] GALAXY = {{0.12, 0.25}, {0.43, 0.8}, {0.45, 1.6}};

  private record Blob(double x, double y, double flux, double major, double minor, double angle) {}

  private final List<Blob> steady = new ArrayList<>();

  SurveyField() {
    SplittableRandom random = new SplittableRandom(11);
    for (int i = 0; i < STARS + GALAXIES; i++) {
      double x = random.nextDouble(-REACH, REACH);
      double y = random.nextDouble(-REACH, REACH);
      double rarity = 1 / random.nextDouble(0.02, 1);
      if (i < STARS) {
        steady.add(new Blob(x, y, 1500 * StrictMath.pow(rarity, 1.35), 0, 0, 0));
      } else {
        addGalaxy(x, y, 1200 * rarity, 1.3 * StrictMath.pow(rarity, 0.35), random);
      }
    }
    for (Transient guest : TRANSIENTS.subList(0, TRANSIENTS.size() - 1)) {
      addGalaxy(guest.x() + 6, guest.y() - 4, 9 * guest.peak(), 7, random);
    }
  }

  private void addGalaxy(double x, double y, double flux, double size, SplittableRandom random) {
    double roundness = random.nextDouble(0.3, 0.9);
    double angle = random.nextDouble(Math.PI);
    for (double[] part : GALAXY) {
      steady.add(new Blob(x, y, flux * part[0], size * part[1], size * part[1] * roundness, angle));
    }
  }

  /** The light on a detector whose pixel (x, y) sees the centre. Seeing is a sigma in pixels. */
  Raster render(Window detector, double x, double y, double seeing, double day) {
    List<Blob> all = new ArrayList<>(steady);
    TRANSIENTS.forEach(each -> all.add(new Blob(each.x(), each.y(), each.flux(day), 0, 0, 0)));
    Raster light = Raster.allocate(detector, 1);
    for (Blob blob : all) {
      for (double[] part : PSF) {
        double a = StrictMath.hypot(blob.major(), seeing * part[1]);
        double b = StrictMath.hypot(blob.minor(), seeing * part[1]);
        Conic shape = Conic.ofAxes(x + blob.x(), y + blob.y(), a, b, blob.angle());
        draw(shape, blob.flux() * part[0] / (2 * Math.PI * a * b), light);
      }
    }
    return light;
  }

  private static void draw(Conic shape, double peak, Raster light) {
    double limit = 2 * StrictMath.log(peak / FAINTEST_DRAWN);
    Window box = limit > 0 ? shape.box(Math.sqrt(limit), light.window()) : null;
    if (box == null) {
      return;
    }
    for (int y = box.y(); y < box.bottom(); y++) {
      for (int x = box.x(); x < box.right(); x++) {
        light.samples()[light.index(x, y, 0)] +=
            (float) (peak * StrictMath.exp(-shape.squaredRadius(x, y) / 2));
      }
    }
  }
}
