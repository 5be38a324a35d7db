package io.skytile.benchmarks.deconvolve;

import io.skytile.formats.internal.fits.CardList;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Stamps of clumpy galaxies of unit flux, each blurred by its own Gaussian PSF, on noise. */
record Galaxies(int count, Path stamps, Path psfs) {
  private static final int SIDE = 41;
  private static final int CLUMPS = 4;
  private static final double NOISE = 2.6e-4;

  static Galaxies write(int count, Path folder) throws IOException {
    Galaxies files =
        new Galaxies(
            count,
            folder.resolve("stamps" + count + ".fits"),
            folder.resolve("psfs" + count + ".fits"));
    SplittableRandom random = new SplittableRandom(1);
    try (DataOutputStream stamps = begin(files.stamps, count);
        DataOutputStream psfs = begin(files.psfs, count)) {
      for (int i = 0; i < count; i++) {
        double blurX = random.nextDouble(1.2, 1.8);
        double blurY = random.nextDouble(1.2, 1.8);
        double[] psf = new double[SIDE * SIDE];
        addGaussian(psf, 1, 0, 0, blurX, blurY);
        double[] stamp = new double[SIDE * SIDE];
        for (int clump = 0; clump < CLUMPS; clump++) {
          double sizeX = Math.hypot(blurX, random.nextDouble(0.5, 3));
          double sizeY = Math.hypot(blurY, random.nextDouble(0.5, 3));
          addGaussian(
              stamp,
              1.0 / CLUMPS,
              random.nextGaussian(0, 2),
              random.nextGaussian(0, 2),
              sizeX,
              sizeY);
        }
        for (int pixel = 0; pixel < stamp.length; pixel++) {
          stamps.writeFloat((float) (stamp[pixel] + random.nextGaussian(0, NOISE)));
          psfs.writeFloat((float) psf[pixel]);
        }
      }
      byte[] padding = new byte[CardList.padding((long) count * SIDE * SIDE * Float.BYTES)];
      stamps.write(padding);
      psfs.write(padding);
    }
    return files;
  }

  private static void addGaussian(
      double[] stamp, double flux, double x, double y, double sizeX, double sizeY) {
    double[] alongX = profile(x, sizeX);
    double[] alongY = profile(y, sizeY);
    for (int i = 0; i < stamp.length; i++) {
      stamp[i] += flux * alongX[i % SIDE] * alongY[i / SIDE];
    }
  }

  private static double[] profile(double offset, double size) {
    double[] values = new double[SIDE];
    for (int i = 0; i < SIDE; i++) {
      double distance = (i - (SIDE - 1) / 2.0 - offset) / size;
      values[i] = Math.exp(-distance * distance / 2) / (size * Math.sqrt(2 * Math.PI));
    }
    return values;
  }

  private static DataOutputStream begin(Path file, int count) throws IOException {
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16));
    out.write(
        new CardList()
            .literal("SIMPLE", "T")
            .integer("BITPIX", -32)
            .integer("NAXIS", 3)
            .integer("NAXIS1", SIDE)
            .integer("NAXIS2", SIDE)
            .integer("NAXIS3", count)
            .end());
    return out;
  }
}
