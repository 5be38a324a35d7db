package io.skytile.solvers.internal.extract.measure;

import java.io.Serializable;
import java.util.Arrays;

/** The perceptron of a .nnw file, which tells stars (1) from galaxies (0). */
public final class StarNetwork implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int INPUTS = 2 + Isophote.LEVELS;
  private static final int MAX_SIZE = 1000;

  /** The ratio that stands for an isophote without pixels. */
  private static final double EMPTY = 0.01;

  private final int[] layers;

  /**
   * The inputs' offsets, their scales, each neuron's weights and bias, then the output's offset and
   * scale.
   */
  private final double[] weights;

  /** Takes all numbers of the file: the count of layers, their sizes, then the weights. */
  public StarNetwork(double[] numbers) {
    int count = numbers.length == 0 ? 0 : (int) numbers[0];
    if (count < 2 || count >= numbers.length) {
      throw new IllegalArgumentException("it does not give the sizes of its layers");
    }
    layers = Arrays.stream(numbers, 1, 1 + count).mapToInt(size -> (int) size).toArray();
    if (layers[0] != INPUTS
        || layers[count - 1] != 1
        || Arrays.stream(layers).anyMatch(size -> size < 1 || size > MAX_SIZE)) {
      throw new IllegalArgumentException(
          "its layers have " + Arrays.toString(layers) + " neurons, not 10 inputs and 1 output");
    }
    long wanted = 2 * INPUTS + 2;
    for (int layer = 1; layer < count; layer++) {
      wanted += layers[layer] * (layers[layer - 1] + 1L);
    }
    weights = Arrays.copyOfRange(numbers, 1 + count, numbers.length);
    if (weights.length != wanted) {
      throw new IllegalArgumentException(
          "it has " + weights.length + " weights, and its layers need " + wanted);
    }
  }

  /**
   * The stellarity.
   *
   * @param areas the pixels above each of the {@link Isophote#LEVELS}
   * @param contrast the peak in analysis thresholds
   * @param seeing the FWHM of stars in arcseconds, as is {@code pixelScale}
   */
  public double classify(long[] areas, double contrast, double seeing, double pixelScale) {
    double pixels = seeing / pixelScale;
    double[] signals = new double[INPUTS];
    for (int level = 0; level < areas.length; level++) {
      signals[level == 0 ? 0 : level + 1] =
          areas[level] == 0 ? EMPTY : areas[level] / (pixels * pixels);
    }
    signals[1] = contrast > 0 ? contrast : EMPTY;
    signals[INPUTS - 1] = seeing;
    for (int i = 0; i < INPUTS; i++) {
      signals[i] = weights[i] + weights[INPUTS + i] * StrictMath.log10(signals[i]);
    }
    int next = 2 * INPUTS;
    for (int layer = 1; layer < layers.length; layer++) {
      double[] outputs = new double[layers[layer]];
      for (int neuron = 0; neuron < outputs.length; neuron++) {
        double sum = 0;
        for (double signal : signals) {
          sum += weights[next++] * signal;
        }
        outputs[neuron] = 1 / (1 + StrictMath.exp(-sum - weights[next++]));
      }
      signals = outputs;
    }
    return weights[next] + weights[next + 1] * signals[0];
  }

  /** Differs between networks, so that a resumed run notices a change. */
  @Override
  public String toString() {
    return Arrays.toString(layers) + Integer.toHexString(Arrays.hashCode(weights));
  }
}
