package io.skytile.cli.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;

/** A small raw night of one field, whose last frame has a new star. */
public final class StarNight {
  public static final int FRAMES = 4;
  private static final int SIDE = 240;
  private static final int STARS = 40;

  private StarNight() {}

  public static void write(Path folder) throws IOException {
    RawNight.write(folder, SIDE, SIDE);
    for (int frame = 1; frame <= FRAMES; frame++) {
      science(folder.resolve("science" + frame + ".fits"), frame, 7);
    }
  }

  /** Another seed gives another field. */
  public static void science(Path file, int frame, int field) throws IOException {
    double[] light = new double[SIDE * SIDE];
    Random stars = new Random(field);
    for (int star = 0; star < STARS; star++) {
      addStar(
          light,
          stars.nextDouble() * SIDE + 2.3 * frame,
          stars.nextDouble() * SIDE - 1.6 * frame,
          300 + 4000 * stars.nextDouble(),
          1.4 + 0.1 * frame);
    }
    if (frame == FRAMES) {
      addStar(light, 101, 123, 1500, 1.4 + 0.1 * frame);
    }
    Random noise = new Random(frame);
    RawNight.frame(
        file,
        SIDE + RawNight.STRIP,
        SIDE,
        (x, y) -> {
          double charge =
              x < SIDE
                  ? (RawNight.SKY + light[y * SIDE + x]) * (1 + 0.1 * Math.sin(x / 30.0)) + 5
                  : 0;
          int ray = x == 20 * frame && y / 3 == 60 ? 3000 : 0;
          return (int)
              (1000
                  + y % 7
                  + x % 3
                  + charge
                  + ray
                  + noise.nextGaussian() * Math.sqrt(charge / 2 + 9));
        },
        "IMAGETYP='OBJECT' EXPTIME=50 FILTER='r' GAIN=2 RDNOISE=6 BIASSEC='[241:248,1:240]' TRIMSEC='[1:240,1:240]'"
            + " CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRVAL1=150 CRVAL2=2 CD1_1=-1E-4 CD2_2=1E-4"
            + " MJD-OBS=6000%d CRPIX1=%s CRPIX2=%s"
                .formatted(frame, 120 + 2.3 * frame, 120 - 1.6 * frame));
  }

  private static void addStar(double[] light, double x, double y, double peak, double sigma) {
    for (int row = Math.max(0, (int) y - 10); row < Math.min(SIDE, y + 10); row++) {
      for (int column = Math.max(0, (int) x - 10); column < Math.min(SIDE, x + 10); column++) {
        double distance = Math.hypot(column - x, row - y) / sigma;
        light[row * SIDE + column] += peak * Math.exp(-distance * distance / 2);
      }
    }
  }
}
