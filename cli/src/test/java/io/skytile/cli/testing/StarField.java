package io.skytile.cli.testing;

import io.skytile.formats.testing.FitsBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** One exposure of a fixed field of stars, with Moffat profiles and photon noise. */
public final class StarField {
  public static final int WIDTH = 340;
  public static final int HEIGHT = 300;

  private static final int SPACING = 48;
  private static final double SKY = 200;
  private static final double GAIN = 2;
  private static final int REACH = 24;

  private final double fwhm;
  private final double transparency;
  private final long seed;
  private final List<double[]> stars = new ArrayList<>();
  private final Map<Integer, Float> fixed = new HashMap<>();
  private double shiftX;
  private double shiftY;
  private boolean placed = true;

  public StarField(double fwhm, double transparency, long seed) {
    this.fwhm = fwhm;
    this.transparency = transparency;
    this.seed = seed;
    Random random = new Random(1);
    for (int y = 30; y < HEIGHT - 26; y += SPACING) {
      for (int x = 26; x < WIDTH - 20; x += SPACING) {
        with(
            x + random.nextDouble(),
            y + random.nextDouble(),
            30_000 + 60_000 * random.nextDouble());
      }
    }
  }

  public static StarField reference() {
    return new StarField(3, 1, 1);
  }

  public static StarField science() {
    return new StarField(4.2, 0.8, 2);
  }

  /** The flux is that in a clear sky, and the place is on the unshifted grid, from 0. */
  public StarField with(double x, double y, double flux) {
    stars.add(new double[] {x, y, flux});
    return this;
  }

  /** Keeps only so many of the stars so far. */
  public StarField keeping(int count) {
    stars.subList(count, stars.size()).clear();
    return this;
  }

  public StarField withPixel(int x, int y, float value) {
    fixed.put(y * WIDTH + x, value);
    return this;
  }

  /** Moves the stars on the chip, and the WCS with them. */
  public StarField shifted(double x, double y) {
    shiftX = x;
    shiftY = y;
    return this;
  }

  public StarField withoutWcs() {
    placed = false;
    return this;
  }

  public Path write(Path file) throws IOException {
    return Files.write(file, addTo(new FitsBuilder(), "").bytes());
  }

  /** Adds the image as an HDU, with further cards. */
  public FitsBuilder addTo(FitsBuilder file, String cards) {
    String wcs =
        "CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRVAL1=150.0 CRVAL2=0.0 CD1_1=-1E-4 CD2_2=1E-4 CRPIX1=%s CRPIX2=%s "
            .formatted(1 + shiftX, 1 + shiftY);
    return plane(file, pixels(), "GAIN=" + GAIN + " SATURATE=60000 " + (placed ? wcs : "") + cards);
  }

  /** Adds other values of an exposure's size as an HDU. */
  public static FitsBuilder plane(FitsBuilder file, float[] values, String cards) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES);
    bytes.asFloatBuffer().put(values);
    return file.image(-32, FitsBuilder.axes(WIDTH, HEIGHT), bytes.array(), cards);
  }

  private float[] pixels() {
    float[] pixels = new float[WIDTH * HEIGHT];
    double alpha = fwhm / (2 * Math.sqrt(Math.cbrt(2) - 1));
    for (double[] star : stars) {
      double x = star[0] + shiftX;
      double y = star[1] + shiftY;
      double peak = transparency * star[2] * 2 / (Math.PI * alpha * alpha);
      for (int row = Math.max(0, (int) y - REACH); row < Math.min(HEIGHT, y + REACH); row++) {
        for (int column = Math.max(0, (int) x - REACH);
            column < Math.min(WIDTH, x + REACH);
            column++) {
          double base = 1 + ((column - x) * (column - x) + (row - y) * (row - y)) / (alpha * alpha);
          pixels[row * WIDTH + column] += (float) (peak / (base * base * base));
        }
      }
    }
    Random random = new Random(seed);
    for (int i = 0; i < pixels.length; i++) {
      double light = SKY + pixels[i];
      pixels[i] = (float) (light + Math.sqrt(light / GAIN) * random.nextGaussian());
    }
    fixed.forEach((place, value) -> pixels[place] = value);
    return pixels;
  }
}
