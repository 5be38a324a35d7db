package io.skytile.solvers.internal.extract.detect;

import io.skytile.formats.internal.plan.CompanionName;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The images that go with each frame.
 *
 * @param mask its pixels other than 0 are left out
 * @param flags its values are combined over each object, for IMAFLAGS_ISO
 * @param weightGain whether the gain is taken to fall where the variance rises
 * @param psf the model that PSFEx made, if a column needs it
 * @param detection null if objects are detected on the frame as it is measured
 */
public record MapSettings(
    @Nullable Weights weights,
    @Nullable CompanionName mask,
    @Nullable CompanionName flags,
    FlagRule flagRule,
    boolean weightGain,
    @Nullable CompanionName psf,
    @Nullable DetectionImage detection)
    implements Serializable {
  public static final MapSettings NONE =
      new MapSettings(null, null, null, FlagRule.OR, false, null, null);

  /** What a noise image holds. */
  public enum Kind {
    WEIGHT,
    VARIANCE,
    RMS
  }

  /** How the flags of an object's pixels become one. */
  public enum FlagRule {
    OR,
    AND,
    MIN,
    MAX,
    MOST
  }

  /**
   * An image that tells each pixel's noise.
   *
   * @param rescaled whether its values are relative, and are scaled to the frame's own noise
   * @param limit a weight up to this, or a variance or rms from this on, marks a bad pixel
   */
  public record Weights(
      CompanionName name, Kind kind, boolean rescaled, double limit, Interpolation interpolation)
      implements Serializable {
    /** The limit that leaves out only the pixels of which nothing is known. */
    public static double usualLimit(Kind kind) {
      return kind == Kind.WEIGHT ? 0 : 1e30;
    }

    public Weights named(CompanionName other) {
      return new Weights(other, kind, rescaled, limit, interpolation);
    }

    /** A pixel's rms before any scaling; NaN if the pixel is bad. */
    public float rms(float value) {
      boolean good = kind == Kind.WEIGHT ? value > (float) limit : value < (float) limit;
      float rms =
          switch (kind) {
            case WEIGHT -> (float) (1 / Math.sqrt(value));
            case VARIANCE -> (float) Math.sqrt(value);
            case RMS -> value;
          };
      return good && rms > 0 && Float.isFinite(rms) ? rms : Float.NaN;
    }
  }

  /** Of the images that are no frames themselves. A detection image may be one. */
  public List<CompanionName> names() {
    Weights other = detection == null ? null : detection.weights();
    return Stream.of(
            weights == null ? null : weights.name(),
            other == null ? null : other.name(),
            mask,
            flags)
        .filter(Objects::nonNull)
        .toList();
  }

  /** The other files that a frame's extraction reads, which may be missing. */
  public List<String> filesOf(String frame) {
    Stream<String> own =
        Stream.of(weights == null ? null : weights.name(), mask, flags, psf)
            .filter(Objects::nonNull)
            .map(name -> name.fileOf(frame));
    return Stream.concat(
            own, detection == null ? Stream.empty() : detection.filesOf(frame, mask).stream())
        .filter(file -> !file.equals(frame))
        .distinct()
        .toList();
  }
}
