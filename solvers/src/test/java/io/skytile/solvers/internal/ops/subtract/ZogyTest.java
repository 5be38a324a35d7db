package io.skytile.solvers.internal.ops.subtract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The kernels beside the paper's formulas, applied to a whole image in Fourier space. */
class ZogyTest {
  private static final int SIDE = 150;
  private static final int MIDDLE = SIDE / 2;
  private static final double SCIENCE_RMS = 13;
  private static final double REFERENCE_RMS = 5;
  private static final double F = 1.3;

  private final Square sciencePsf = moffat(5.2, 0.3);
  private final Square referencePsf = moffat(3.4, -0.2);

  @Test
  void cutKernelsGiveTheDifferenceAndScoreOfWholeTransforms() {
    Random random = new Random(1);
    Square science =
        new Square(
            MIDDLE,
            (u, v) -> SCIENCE_RMS * random.nextGaussian() + light(sciencePsf, u, v, 33_000));
    Square reference =
        new Square(
            MIDDLE,
            (u, v) ->
                REFERENCE_RMS * random.nextGaussian() + light(referencePsf, u, v, F * 30_000));
    Stars.Measured psfs =
        new Stars.Measured(new Psf(sciencePsf, 5.2, 0), new Psf(referencePsf, 3.4, 0), 1 / F);

    Zogy zogy = Zogy.of(psfs, SCIENCE_RMS, REFERENCE_RMS, 0);

    Complex[] i = transform(science);
    Complex[] t = transform(reference);
    Complex[] pi = transform(sciencePsf);
    Complex[] pt = transform(referencePsf);
    double fd = F / Math.hypot(SCIENCE_RMS * F, REFERENCE_RMS);
    Complex[] difference = new Complex[i.length];
    Complex[] signal = new Complex[i.length];
    double perFlux = 0;
    for (int k = 0; k < i.length; k++) {
      double q =
          Math.pow(SCIENCE_RMS * F, 2) * pt[k].power() + Math.pow(REFERENCE_RMS, 2) * pi[k].power();
      Complex crossed = pt[k].times(i[k]).times(F).plus(pi[k].times(t[k]).times(-1));
      difference[k] = crossed.times(1 / (fd * Math.sqrt(q)));
      signal[k] = crossed.times(pi[k].times(pt[k]).conjugate()).times(F / q);
      perFlux += F * F * pi[k].power() * pt[k].power() / q / i.length;
    }
    for (int x = -12; x <= 12; x += 3) {
      // The difference has a noise of 1/fd, and the flux one of 1/sqrt(perFlux).
      assertThat(apply(zogy.forDifference(), science, reference, x))
          .isCloseTo(inverse(difference, x), within(0.05 / fd));
      assertThat(apply(zogy.forScore(), science, reference, x))
          .isCloseTo(inverse(signal, x) / perFlux, within(0.01 / Math.sqrt(perFlux)));
    }
    assertThat(apply(zogy.forScore(), science, reference, 0))
        .isCloseTo(3000, within(3 / Math.sqrt(perFlux)));
  }

  private static Square moffat(double fwhm, double offset) {
    double alpha = fwhm / (2 * Math.sqrt(Math.cbrt(2) - 1));
    Square shape =
        new Square(
            25,
            (u, v) -> Math.pow(1 + ((u - offset) * (u - offset) + v * v) / (alpha * alpha), -3));
    double sum = shape.sum();
    return shape.map(value -> value / sum);
  }

  private static double light(Square psf, int u, int v, double flux) {
    return Math.max(Math.abs(u), Math.abs(v)) <= psf.radius() ? flux * psf.at(u, v) : 0;
  }

  private static double apply(Zogy.Filters filters, Square science, Square reference, int x) {
    return new Square(
            Zogy.RADIUS,
            (u, v) ->
                filters.science().at(u, v) * science.at(x + u, v)
                    - filters.reference().at(u, v) * reference.at(x + u, v))
        .sum();
  }

  private static Complex[] transform(Square image) {
    Complex[] grid = new Complex[SIDE * SIDE];
    Arrays.setAll(
        grid,
        k ->
            new Complex(
                light(
                    image,
                    (k % SIDE + MIDDLE) % SIDE - MIDDLE,
                    (k / SIDE + MIDDLE) % SIDE - MIDDLE,
                    1),
                0));
    return rowsTransposed(rowsTransposed(grid));
  }

  private static Complex[] rowsTransposed(Complex[] grid) {
    Complex[] waves = new Complex[SIDE];
    Arrays.setAll(waves, k -> wave(-k));
    Complex[] out = new Complex[grid.length];
    for (int k = 0; k < out.length; k++) {
      Complex sum = new Complex(0, 0);
      for (int x = 0; x < SIDE; x++) {
        sum = sum.plus(grid[k % SIDE * SIDE + x].times(waves[k / SIDE * x % SIDE]));
      }
      out[k] = sum;
    }
    return out;
  }

  /** A pixel of the middle row. */
  private static double inverse(Complex[] spectrum, int x) {
    return IntStream.range(0, spectrum.length)
        .mapToDouble(k -> spectrum[k].times(wave(k % SIDE * x)).re())
        .average()
        .orElseThrow();
  }

  private static Complex wave(int steps) {
    return new Complex(Math.cos(2 * Math.PI * steps / SIDE), Math.sin(2 * Math.PI * steps / SIDE));
  }

  private record Complex(double re, double im) {
    Complex plus(Complex other) {
      return new Complex(re + other.re, im + other.im);
    }

    Complex times(Complex other) {
      return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Complex times(double factor) {
      return new Complex(re * factor, im * factor);
    }

    Complex conjugate() {
      return new Complex(re, -im);
    }

    double power() {
      return re * re + im * im;
    }
  }
}
