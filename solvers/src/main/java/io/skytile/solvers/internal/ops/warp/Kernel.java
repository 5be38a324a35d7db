package io.skytile.solvers.internal.ops.warp;

/** How a value is taken between an image's pixels. */
public enum Kernel {
  NEAREST(0),
  BILINEAR(1),
  /** Catmull and Rom's spline. */
  CUBIC(2),
  LANCZOS2(2),
  LANCZOS3(3),
  LANCZOS4(4),
  /** The mean over the box that an output pixel spans. */
  AVERAGE(0);

  private final int radius;

  Kernel(int radius) {
    this.radius = radius;
  }

  /** The distance at which the weights end; 0 for the kernels without any. */
  int radius() {
    return radius;
  }

  /** The weight of a pixel at this distance, before the weights are divided by their sum. */
  double weight(double distance) {
    double x = Math.abs(distance);
    if (x >= radius) {
      return 0;
    }
    return switch (this) {
      case BILINEAR -> 1 - x;
      case CUBIC -> x <= 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2;
      default -> sinc(x) * sinc(x / radius);
    };
  }

  private static double sinc(double x) {
    if (x == Math.rint(x)) {
      return x == 0 ? 1 : 0;
    }
    return StrictMath.sin(Math.PI * x) / (Math.PI * x);
  }
}
