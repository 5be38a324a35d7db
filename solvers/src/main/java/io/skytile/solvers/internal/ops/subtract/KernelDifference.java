package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Makes strips of the broad image, less the convolved sharp one and the background. */
final class KernelDifference implements Strips.Maker {
  /** A result is missing if missing pixels carry more of the kernel's absolute weight. */
  private static final float MOST_MISSING = 0.01f;

  /** The variance's kernel is cut where it holds this share of its sum. */
  private static final float KEPT_POWER = 0.999f;

  private static final int RADIUS = Basis.RADIUS;

  /** For each weight, the radius of the smallest square that holds it. */
  private static final int[] RINGS =
      IntStream.range(0, Basis.SIDE * Basis.SIDE)
          .map(i -> Math.max(Math.abs(i % Basis.SIDE - RADIUS), Math.abs(i / Basis.SIDE - RADIUS)))
          .toArray();

  private final FittedKernel kernel;
  private final SkyNoise sharp;
  private final SkyNoise broad;
  private final float factor;
  private final int width;
  private final int height;
  private final Sheet pixels;
  private final Sheet variances;
  private final Sheet missing;
  private final Sheet blurred;
  private final Sheet blurredVariances;
  private final Sheet blurredMissing;

  /** For each row of the sheets, the columns that are missing. */
  private final BitSet[] gaps = new BitSet[Strips.HEIGHT + 2 * RADIUS];

  private final Stencil stencil = new Stencil(RADIUS);
  private final float[] weights = new float[Basis.SIDE * Basis.SIDE];
  private final float[] changed = new float[weights.length];
  private final Stencil[] byRadius =
      IntStream.rangeClosed(0, RADIUS).mapToObj(Stencil::new).toArray(Stencil[]::new);
  private final float[] rings = new float[RADIUS + 1];
  private final float[] columns;

  /** The factor brings the result to the science's sign and units. */
  KernelDifference(FittedKernel kernel, SkyNoise sharp, SkyNoise broad, double factor) {
    this.kernel = kernel;
    this.sharp = sharp;
    this.broad = broad;
    this.factor = (float) factor;
    width = sharp.bounds().width();
    height = sharp.bounds().height();
    pixels = new Sheet(width, Strips.HEIGHT, RADIUS);
    variances = new Sheet(width, Strips.HEIGHT, RADIUS);
    missing = new Sheet(width, Strips.HEIGHT, RADIUS);
    blurred = new Sheet(width, Strips.HEIGHT, 0);
    blurredVariances = new Sheet(width, Strips.HEIGHT, 0);
    blurredMissing = new Sheet(width, Strips.HEIGHT, 0);
    Arrays.setAll(gaps, row -> new BitSet());
    columns = new float[width];
    for (int x = 0; x < width; x++) {
      columns[x] = x;
    }
  }

  @Override
  public void make(Window strip, float[][][] out) throws IOException {
    int rows = strip.y() < RADIUS ? 0 : Math.min(strip.bottom(), height - RADIUS) - strip.y();
    for (int row = -RADIUS; rows > 0 && row < rows + RADIUS; row++) {
      load(strip.y() + row, row);
    }
    for (int top = 0; top < rows; top += Basis.SIDE) {
      convolveBlocks(strip.y(), top, Math.min(Basis.SIDE, rows - top));
    }
    for (int row = 0; row < strip.height(); row++) {
      float[] difference = out[Matching.DIFFERENCE][row];
      if (row < rows) {
        subtract(strip.y() + row, row, difference, out[Matching.WEIGHT][row]);
      } else {
        Arrays.fill(difference, Float.NaN);
      }
    }
  }

  /** A missing pixel counts as sky. */
  private void load(int y, int row) throws IOException {
    float[] values = sharp.pixels(y);
    pixels.put(row, values);
    variances.put(row, sharp.variance(y, 0, width));
    BitSet gap = gaps[row + RADIUS];
    if (!gap.isEmpty()) {
      gap.clear();
      missing.clear(row);
    }
    for (int x = 0; x < width; x++) {
      if (Float.isNaN(values[x])) {
        gap.set(x);
      }
    }
    if (!gap.isEmpty()) {
      float[] sky = sharp.sky(y, 0, width);
      for (int x = gap.nextSetBit(0); x >= 0; x = gap.nextSetBit(x + 1)) {
        int at = pixels.index(x, row);
        pixels.values[at] = sky[x];
        variances.values[at] = 0;
        missing.values[at] = 1;
      }
    }
  }

  private void convolveBlocks(int stripTop, int top, int rows) {
    BitSet gap = new BitSet();
    for (int row = top; row < top + rows + 2 * RADIUS; row++) {
      gap.or(gaps[row]);
    }
    for (int left = RADIUS; left < width - RADIUS; left += Basis.SIDE) {
      Window block = new Window(left, top, Math.min(Basis.SIDE, width - RADIUS - left), rows);
      kernel.weights(left + RADIUS, stripTop + top + RADIUS, weights);
      stencil.set(weights);
      stencil.apply(pixels, blurred, block);
      squares().apply(variances, blurredVariances, block);
      int nextGap = gap.nextSetBit(left - RADIUS);
      if (nextGap >= 0 && nextGap < block.right() + RADIUS) {
        dropSpoiled(block);
      }
    }
  }

  /** The block's squared weights. The outer rings' share is spread over those that are kept. */
  private Stencil squares() {
    Arrays.fill(rings, 0);
    for (int i = 0; i < weights.length; i++) {
      rings[RINGS[i]] += weights[i] * weights[i];
    }
    float total = 0;
    for (float ring : rings) {
      total += ring;
    }
    int radius = 0;
    float kept = rings[0];
    while (radius < RADIUS && kept < KEPT_POWER * total) {
      kept += rings[++radius];
    }
    float scale = total / kept;
    for (int v = -radius, at = 0; v <= radius; v++) {
      for (int u = -radius; u <= radius; u++) {
        float weight = weights[(v + RADIUS) * Basis.SIDE + u + RADIUS];
        changed[at++] = scale * weight * weight;
      }
    }
    byRadius[radius].set(changed);
    return byRadius[radius];
  }

  private void dropSpoiled(Window block) {
    float sum = 0;
    for (int i = 0; i < weights.length; i++) {
      changed[i] = Math.abs(weights[i]);
      sum += changed[i];
    }
    stencil.set(changed);
    stencil.apply(missing, blurredMissing, block);
    for (int y = block.y(); y < block.bottom(); y++) {
      for (int x = block.x(); x < block.right(); x++) {
        int at = blurred.index(x, y);
        if (blurredMissing.values[at] > MOST_MISSING * sum
            || missing.values[missing.index(x, y)] > 0) {
          blurred.values[at] = Float.NaN;
        }
      }
    }
  }

  private void subtract(int y, int row, float[] difference, float[] weight) throws IOException {
    float[] values = broad.pixels(y);
    float[] variance = broad.variance(y, 0, width);
    float level = (float) kernel.background(0, y);
    float slope = (float) (kernel.background(1, y) - kernel.background(0, y));
    float scale = factor;
    float perVariance = 1 / (scale * scale);
    float[] column = columns;
    blurred.get(row, difference);
    blurredVariances.get(row, weight);
    for (int x = 0; x < difference.length; x++) {
      difference[x] = scale * (values[x] - difference[x] - (level + slope * column[x]));
    }
    for (int x = 0; x < weight.length; x++) {
      weight[x] = perVariance / (variance[x] + weight[x]);
    }
    Arrays.fill(difference, 0, RADIUS, Float.NaN);
    Arrays.fill(difference, width - RADIUS, width, Float.NaN);
    for (int x = 0; x < weight.length; x++) {
      if (Float.isNaN(difference[x])) {
        weight[x] = 0;
      }
    }
  }
}
