package io.skytile.solvers.internal.ops.subtract;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Values around a centre pixel, such as a kernel or a point-spread function. Immutable. */
final class Square implements Serializable {
  private static final long serialVersionUID = 1;

  /** Gives the value at an offset from the centre. */
  interface Shape {
    double at(int u, int v);
  }

  private final int radius;
  private final double[] values;

  Square(int radius, Shape shape) {
    int side = 2 * radius + 1;
    this.radius = radius;
    this.values = new double[side * side];
    Arrays.setAll(values, i -> shape.at(i % side - radius, i / side - radius));
  }

  int radius() {
    return radius;
  }

  double at(int u, int v) {
    return values[(v + radius) * (2 * radius + 1) + u + radius];
  }

  double sum() {
    return sumWithin(radius);
  }

  double largest() {
    return Arrays.stream(values).max().orElseThrow();
  }

  Square map(DoubleUnaryOperator function) {
    return new Square(radius, (u, v) -> function.applyAsDouble(at(u, v)));
  }

  Square squared() {
    return map(value -> value * value);
  }

  Square cut(int smaller) {
    return new Square(smaller, this::at);
  }

  /** Each value becomes the mean of those within a reach along both axes. */
  Square boxMean(int reach) {
    return transposedRowMeans(reach).transposedRowMeans(reach);
  }

  private Square transposedRowMeans(int reach) {
    return new Square(
        radius,
        (row, column) -> {
          int first = Math.max(-radius, column - reach);
          int last = Math.min(radius, column + reach);
          double sum = 0;
          for (int u = first; u <= last; u++) {
            sum += at(u, row);
          }
          return sum / (last - first + 1);
        });
  }

  /** The least radius that holds this share of the sum, of values that are not negative. */
  int radiusHolding(double share) {
    double wanted = share * sum();
    int reach = 1;
    while (reach < radius && sumWithin(reach) < wanted) {
      reach++;
    }
    return reach;
  }

  /** Row by row. */
  float[] floats() {
    float[] floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  private double sumWithin(int reach) {
    double sum = 0;
    for (int v = -reach; v <= reach; v++) {
      for (int u = -reach; u <= reach; u++) {
        sum += at(u, v);
      }
    }
    return sum;
  }
}
