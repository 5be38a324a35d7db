package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.ops.kernel.Selection;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The middle and the width of some values, which outliers do not move.
 *
 * @param deviation 1.4826 times the median absolute deviation
 */
record Spread(float median, float deviation) implements Serializable {
  private static final float MAD_TO_DEVIATION = 1.4826f;

  /** Spoils the values, of which there is at least one. */
  static Spread of(float[] values) {
    float median = Selection.median(values, values.length);
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.abs(values[i] - median);
    }
    return new Spread(median, MAD_TO_DEVIATION * Selection.median(values, values.length));
  }

  static <T> Spread of(List<T> items, ToDoubleFunction<T> value) {
    float[] values = new float[items.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) value.applyAsDouble(items.get(i));
    }
    return of(values);
  }
}
