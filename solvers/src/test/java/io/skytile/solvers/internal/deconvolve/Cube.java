package io.skytile.solvers.internal.deconvolve;

import io.skytile.formats.internal.npy.NpyHeader;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Stamps in memory, one array each. */
record Cube(int width, int height, float[][] stamps) {
  /** Round blobs of random place and size on noise, which is 0.01. */
  static Cube galaxies(int count, int width, int height) {
    Random random = new Random(count);
    float[][] stamps = new float[count][width * height];
    for (float[] stamp : stamps) {
      double x = width * (0.3 + 0.4 * random.nextDouble());
      double y = height * (0.3 + 0.4 * random.nextDouble());
      double size = 1 + random.nextDouble();
      for (int i = 0; i < stamp.length; i++) {
        double radius = Math.hypot(i % width - x, i / width - y) / size;
        stamp[i] = (float) (Math.exp(-radius * radius) + 0.01 * random.nextGaussian());
      }
    }
    return new Cube(width, height, stamps);
  }

  /** Peaked, with no symmetry and not of unit sum. */
  static Cube psfs(int count, int width, int height) {
    Random random = new Random(-count);
    float[][] psfs = new float[count][width * height];
    for (float[] psf : psfs) {
      for (int i = 0; i < psf.length; i++) {
        psf[i] = random.nextFloat();
      }
      psf[height / 2 * width + width / 2] += 5;
    }
    return new Cube(width, height, psfs);
  }

  static Cube read(Path file) throws IOException {
    StampStack stack = StampStack.of(file.toString(), StoredImage.CONF);
    float[][] stamps = new float[stack.count()][stack.shape().pixels()];
    try (StampStack.Reader reader = stack.open(StoredImage.CONF)) {
      for (int i = 0; i < stamps.length; i++) {
        reader.read(i, 1, stamps[i]);
      }
    }
    return new Cube(stack.shape().width(), stack.shape().height(), stamps);
  }

  Cube pick(int... indices) {
    return new Cube(
        width, height, Arrays.stream(indices).mapToObj(i -> stamps[i]).toArray(float[][]::new));
  }

  /** As FITS or .npy, by the extension. */
  Path write(Path file) throws IOException {
    boolean npy = file.toString().endsWith(".npy");
    byte[] head =
        npy ? NpyHeader.ofBigEndianFloats(List.of(stamps.length, height, width)) : new byte[0];
    ByteBuffer bytes = ByteBuffer.allocate(head.length + 4 * stamps.length * width * height);
    bytes.put(head);
    for (float[] stamp : stamps) {
      for (float value : stamp) {
        bytes.putFloat(value);
      }
    }
    int[] axes = {width, height, stamps.length};
    return Files.write(
        file, npy ? bytes.array() : new FitsBuilder().image(-32, axes, bytes.array(), "").bytes());
  }

  /** The L2 norm of the difference, relative to that of {@code expected}. */
  double distanceTo(Cube expected) {
    double miss = 0;
    double size = 0;
    for (int stamp = 0; stamp < expected.stamps.length; stamp++) {
      for (int i = 0; i < width * height; i++) {
        double value = expected.stamps[stamp][i];
        miss += Math.pow(stamps[stamp][i] - value, 2);
        size += value * value;
      }
    }
    return Math.sqrt(miss / size);
  }
}
