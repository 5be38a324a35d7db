package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The Fourier transform of a PSF. It is made once for a frame, so matrix products do. */
final class Spectrum {
  static final int SIDE = 128;

  private final DoubleMatrix re;
  private final DoubleMatrix im;

  private Spectrum(DoubleMatrix re, DoubleMatrix im) {
    this.re = re;
    this.im = im;
  }

  static Spectrum of(Square shape) {
    DoubleMatrix grid = DoubleMatrix.zeros(SIDE, SIDE);
    for (int v = -shape.radius(); v <= shape.radius(); v++) {
      for (int u = -shape.radius(); u <= shape.radius(); u++) {
        grid.set(Math.floorMod(v, SIDE), Math.floorMod(u, SIDE), shape.at(u, v));
      }
    }
    return new Spectrum(grid, DoubleMatrix.zeros(SIDE, SIDE)).transformed();
  }

  double power(int frequency) {
    return re.data()[frequency] * re.data()[frequency]
        + im.data()[frequency] * im.data()[frequency];
  }

  /** The stencil that multiplies an image's spectrum by this one and by real factors. */
  Square convolution(IntToDoubleFunction factors, int radius) {
    Spectrum product = new Spectrum(re.copy(), im.copy());
    for (int i = 0; i < SIDE * SIDE; i++) {
      double factor = factors.applyAsDouble(i) / (SIDE * SIDE);
      product.re.data()[i] *= factor;
      product.im.data()[i] *= factor;
    }
    // A second forward transform mirrors the kernel, as a stencil needs it.
    DoubleMatrix grid = product.transformed().re;
    return new Square(radius, (u, v) -> grid.get(Math.floorMod(v, SIDE), Math.floorMod(u, SIDE)));
  }

  /** The same with this spectrum's conjugate. */
  Square correlation(IntToDoubleFunction factors, int radius) {
    Square mirrored = convolution(factors, radius);
    return new Square(radius, (u, v) -> mirrored.at(-u, -v));
  }

  private Spectrum transformed() {
    double[] cos = new double[SIDE];
    Arrays.setAll(cos, i -> StrictMath.cos(2 * Math.PI * i / SIDE));
    Spectrum waves = new Spectrum(DoubleMatrix.zeros(SIDE, SIDE), DoubleMatrix.zeros(SIDE, SIDE));
    Arrays.setAll(waves.re.data(), i -> cos[i / SIDE * (i % SIDE) % SIDE]);
    Arrays.setAll(waves.im.data(), i -> cos[(i / SIDE * (i % SIDE) + SIDE / 4) % SIDE]);
    return waves.times(this).times(waves);
  }

  private Spectrum times(Spectrum other) {
    Algebra algebra = Algebra.get();
    Spectrum product = new Spectrum(algebra.product(re, other.re), algebra.product(re, other.im));
    algebra.multiply(-1, im, other.im, 1, product.re);
    algebra.multiply(1, im, other.re, 1, product.im);
    return product;
  }
}
