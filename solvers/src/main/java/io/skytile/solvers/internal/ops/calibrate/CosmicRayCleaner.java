package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;

/**
 * L.A.Cosmic on one tile with its halo, which it takes for the whole image: what the false edges
 * spoil does not reach the core. Not thread-safe.
 */
final class CosmicRayCleaner {
  private static final byte MASKED = 1;
  private static final byte HIT = 2;
  private static final byte HIT_NOW = 4;

  /** The level of the whole frame in ADU. It costs a pass, and few frames need it. */
  interface Sky {
    float level() throws IOException;
  }

  private final CosmicRays settings;
  private final float gain;
  private final float readVariance;
  private final float saturation;
  private final Sky sky;
  private float[] electrons = new float[0];
  private byte[] states = new byte[0];
  private int width;
  private int height;

  CosmicRayCleaner(CosmicRays settings, Exposure frame, Sky sky) {
    this.settings = settings;
    this.sky = sky;
    gain = (float) frame.gain();
    readVariance = (float) (frame.readNoise() * frame.readNoise());
    saturation = gain * (Double.isFinite(frame.saturation()) ? (float) frame.saturation() : 65535);
  }

  /**
   * Replaces the hits among the values, and returns their indices.
   *
   * @param bad the indices of the pixels that are not to be trusted, the missing ones among them
   */
  int[] clean(Window tile, float[] values, int[] bad) throws IOException {
    load(tile, values, bad);
    Sharpness sharpness = new Sharpness(electrons, width, height, readVariance);
    maskSaturatedStars(sharpness);
    Suspects suspects = new Suspects(electrons, width, height);
    int[] hits = new int[0];
    for (int round = 0; round < settings.rounds(); round++) {
      int[] fresh = mark(detect(suspects, sharpness), HIT);
      if (fresh.length == 0) {
        break;
      }
      hits = joined(hits, fresh);
      for (int at : hits) {
        replace(at, suspects);
      }
      sharpness.forget();
    }
    for (int at : hits) {
      values[at] = electrons[at] / gain;
    }
    return hits;
  }

  private void load(Window tile, float[] values, int[] bad) throws IOException {
    width = tile.width();
    height = tile.height();
    int count = width * height;
    if (electrons.length < count) {
      electrons = new float[values.length];
      states = new byte[values.length];
    }
    Arrays.fill(states, 0, count, (byte) 0);
    for (int from = 0; from < count; from += width) {
      scale(values, gain, electrons, from, from + width);
    }
    for (int at : bad) {
      electrons[at] = Float.isFinite(electrons[at]) ? electrons[at] : gain * sky.level();
    }
    mark(bad, MASKED);
    mark(neighbours(bad), MASKED);
  }

  private static void scale(float[] values, float gain, float[] out, int from, int end) {
    for (int i = from; i < end; i++) {
      out[i] = gain * values[i];
    }
  }

  /** A full pixel in dark surroundings may be a hit, but one in a star is not. */
  private void maskSaturatedStars(Sharpness sharpness) {
    for (int y = 0; y < height; y++) {
      for (int x = nextFull(0, y); x < width; x = nextFull(x + 1, y)) {
        if (sharpness.sky(x, y) > saturation / 10) {
          maskAround(x, y);
        }
      }
    }
  }

  private int nextFull(int from, int y) {
    for (int x = from; x < width; x++) {
      if (electrons[y * width + x] >= saturation) {
        return x;
      }
    }
    return width;
  }

  /** What two dilations by a 5x5 square without its corners give. */
  private void maskAround(int centreX, int centreY) {
    for (int y = Math.max(0, centreY - 4); y <= Math.min(height - 1, centreY + 4); y++) {
      int reach = Math.min(4, 6 - Math.abs(y - centreY));
      for (int x = Math.max(0, centreX - reach); x <= Math.min(width - 1, centreX + reach); x++) {
        states[y * width + x] |= MASKED;
      }
    }
  }

  /** One round's hits: the sharp pixels, their sharp neighbours, and the fainter ones of those. */
  private int[] detect(Suspects suspects, Sharpness sharpness) {
    int[] sharp =
        exceeding(suspects.find(sharpness, settings.limit()), sharpness, settings.limit(), true);
    int[] found = mark(sharp, HIT_NOW);
    for (float limit :
        new float[] {settings.limit(), settings.neighbourShare() * settings.limit()}) {
      found = joined(found, mark(exceeding(neighbours(found), sharpness, limit, false), HIT_NOW));
    }
    for (int at : found) {
      states[at] ^= HIT_NOW;
    }
    return found;
  }

  private int[] exceeding(int[] pixels, Sharpness sharpness, float limit, boolean needsContrast) {
    int count = 0;
    for (int at : pixels) {
      int x = at % width;
      int y = at / width;
      if ((states[at] & (MASKED | HIT_NOW)) == 0
          && sharpness.exceeds(x, y, limit)
          && (!needsContrast || sharpness.contrast(x, y) > settings.contrast())) {
        pixels[count++] = at;
      }
    }
    return Arrays.copyOf(pixels, count);
  }

  /** The 3x3 pixels around each, with repeats, and without the outermost rows and columns. */
  private int[] neighbours(int[] pixels) {
    int[] around = new int[9 * pixels.length];
    int count = 0;
    for (int at : pixels) {
      for (int y = Math.max(1, at / width - 1); y <= Math.min(height - 2, at / width + 1); y++) {
        for (int x = Math.max(1, at % width - 1); x <= Math.min(width - 2, at % width + 1); x++) {
          around[count++] = y * width + x;
        }
      }
    }
    return Arrays.copyOf(around, count);
  }

  /** Sets a state, and returns the pixels that did not have it. */
  private int[] mark(int[] pixels, byte state) {
    int[] fresh = new int[pixels.length];
    int count = 0;
    for (int at : pixels) {
      if ((states[at] & state) == 0) {
        states[at] |= state;
        fresh[count++] = at;
      }
    }
    return Arrays.copyOf(fresh, count);
  }

  private static int[] joined(int[] first, int[] second) {
    int[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  /** Gives a hit the mean of the good pixels among its 5x5. No hit lies at the edge. */
  private void replace(int at, Suspects suspects) throws IOException {
    float sum = 0;
    int count = 0;
    for (int row = at - 2 * width; row <= at + 2 * width; row += width) {
      for (int other = row - 2; other <= row + 2; other++) {
        if (states[other] == 0) {
          sum += electrons[other];
          count++;
        }
      }
    }
    float mean = count > 0 ? sum / count : gain * sky.level();
    if (mean != electrons[at]) {
      electrons[at] = mean;
      suspects.changed(at % width, at / width);
    }
  }
}
