package io.skytile.solvers.internal.photometry;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is measured at each position. Lengths are in pixels.
 *
 * @param annulus the ring whose level is subtracted as the sky; null subtracts nothing
 * @param gain electrons for each unit of flux; NaN takes it from each header, and 0 leaves photon
 *     noise out
 * @param maskBits those bits of a MASK plane that hide a pixel
 */
public record ApertureSettings(
    List<Double> radii, @Nullable Annulus annulus, double gain, long maskBits)
    implements Serializable {
  private static final double MIN_RADIUS = 0.01;

  /** The box around a circle is held whole. */
  private static final int MAX_RADIUS = 1000;

  /** How a ring's pixels give its level. */
  public enum Level {
    MEAN,
    MEDIAN
  }

  /** A ring around each position. */
  public record Annulus(double inner, double outer, Level level) implements Serializable {
    public Annulus {
      requireRadius(inner);
      requireRadius(outer);
      if (outer <= inner) {
        throw new IllegalArgumentException("The annulus's outer radius must exceed its inner one");
      }
    }
  }

  public ApertureSettings {
    radii = List.copyOf(radii);
    radii.forEach(ApertureSettings::requireRadius);
    if (gain < 0 || Double.isInfinite(gain)) {
      throw new IllegalArgumentException("The gain must be 0 or more, not " + gain);
    }
  }

  private static void requireRadius(double radius) {
    if (!(radius >= MIN_RADIUS && radius <= MAX_RADIUS)) {
      throw new IllegalArgumentException(
          "A radius must be from %s to %d pixels, not %s"
              .formatted(MIN_RADIUS, MAX_RADIUS, radius));
    }
  }

  /** How many pixels beyond a position's own one are touched, at most. */
  int reach() {
    double widest = radii.stream().reduce(annulus == null ? 0 : annulus.outer(), Math::max);
    return (int) Math.ceil(widest) + 1;
  }
}
