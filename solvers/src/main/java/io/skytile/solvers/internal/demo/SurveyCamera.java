package io.skytile.solvers.internal.demo;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.List;
import java.util.SplittableRandom;

/** A made-up CCD with the faults that calibration removes. */
final class SurveyCamera {
  static final int SIDE = 384;
  static final Window DETECTOR = new Window(0, 0, SIDE, SIDE);

  /** The detector, and the overscan on its right. */
  static final Window READOUT = new Window(0, 0, SIDE + 24, SIDE);

  private static final double GAIN = 2;
  private static final double READ_NOISE = 6;
  private static final int FULL = 65_535;
  private static final int HOT_PIXELS = 14;
  private static final double RAYS_A_SECOND = 0.15;

  /** The centres and radii of the shadows of dust. */
  private static final int[][] DUST = {{90, 110, 20}, {290, 250, 27}, {150, 320, 14}};

  private final float[] response = new float[SIDE * SIDE];
  private final float[] darkCurrent = new float[SIDE * SIDE];
  private final float[] columnBias = new float[SIDE];

  SurveyCamera() {
    SplittableRandom random = new SplittableRandom(5);
    for (int at = 0; at < response.length; at++) {
      int x = at % SIDE;
      int y = at / SIDE;
      double offAxis = distance(x - SIDE / 2, y - SIDE / 2) / SIDE;
      // Its mean over the detector is 1, so calibrated fluxes are the planted ones.
      double share = (1 + 0.4 * (1.0 / 6 - offAxis * offAxis)) * (1 + 0.01 * random.nextGaussian());
      for (int[] grain : DUST) {
        double fromRing = (distance(x - grain[0], y - grain[1]) / grain[2] - 0.7) / 0.25;
        share *= fromRing > 4 ? 1 : 1 - 0.08 * StrictMath.exp(-fromRing * fromRing);
      }
      response[at] = (float) share;
      darkCurrent[at] = 0.05f;
    }
    for (int hot = 0; hot < HOT_PIXELS; hot++) {
      darkCurrent[random.nextInt(darkCurrent.length)] = (float) random.nextDouble(3, 30);
    }
    for (int x = 0; x < SIDE; x++) {
      columnBias[x] = (float) (2 * random.nextGaussian());
    }
  }

  private static double distance(int dx, int dy) {
    return Math.sqrt(dx * dx + dy * dy);
  }

  static List<String> cards(String kind, int seconds) {
    return List.of(
        SyntheticFrames.card("IMAGETYP", "'" + kind + "'"),
        SyntheticFrames.card("EXPTIME", seconds),
        SyntheticFrames.card("FILTER", "'r'"),
        SyntheticFrames.card("GAIN", GAIN),
        SyntheticFrames.card("RDNOISE", READ_NOISE),
        SyntheticFrames.card("SATURATE", FULL),
        SyntheticFrames.card("BIASSEC", section(SIDE + 1, READOUT.width())),
        SyntheticFrames.card("TRIMSEC", section(1, SIDE)));
  }

  private static String section(int left, int right) {
    return "'[" + left + ":" + right + ",1:" + SIDE + "]'";
  }

  /** What is read out after the sources and an even glow, both in ADU, have fallen on it. */
  Raster expose(Raster sources, double glow, int seconds, SplittableRandom random) {
    Raster frame = Raster.allocate(READOUT, 1);
    float[] rays = cosmicRays(seconds, random);
    double phase = random.nextDouble(2 * Math.PI);
    for (int y = 0; y < SIDE; y++) {
      double level = 1000 + 4 * StrictMath.sin(phase + y / 25.0);
      for (int x = 0; x < READOUT.width(); x++) {
        double charge = 0;
        double bias = level;
        if (x < SIDE) {
          int at = y * SIDE + x;
          charge = (sources.samples()[at] + glow) * response[at] + darkCurrent[at] * seconds;
          charge += rays[at];
          bias += columnBias[x];
        }
        double noise = Math.sqrt(charge * GAIN + READ_NOISE * READ_NOISE) / GAIN;
        frame.samples()[frame.index(x, y, 0)] =
            Math.min(FULL, Math.round(bias + charge + noise * random.nextGaussian()));
      }
    }
    return frame;
  }

  private static float[] cosmicRays(int seconds, SplittableRandom random) {
    float[] charge = new float[SIDE * SIDE];
    for (int ray = 0; ray < (int) (RAYS_A_SECOND * seconds); ray++) {
      int x = random.nextInt(SIDE);
      int y = random.nextInt(SIDE);
      double angle = random.nextDouble(2 * Math.PI);
      for (int step = random.nextInt(9); step >= 0; step--) {
        int column = x + (int) Math.round(step * StrictMath.cos(angle));
        int row = y + (int) Math.round(step * StrictMath.sin(angle));
        if (DETECTOR.contains(column, row)) {
          charge[row * SIDE + column] = (float) random.nextDouble(800, 3000);
        }
      }
    }
    return charge;
  }
}
