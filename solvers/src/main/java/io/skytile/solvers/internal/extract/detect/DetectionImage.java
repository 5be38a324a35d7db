package io.skytile.solvers.internal.extract.detect;

import io.skytile.formats.internal.plan.CompanionName;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What objects are detected on, where that is not the frame as it is measured.
 *
 * @param name null for the frame itself, with other weights
 * @param weights their name counts from this image's
 * @param localNoise whether the noise is the background's rms map
 * @param fixedSky NaN to estimate it
 */
public record DetectionImage(
    @Nullable CompanionName name,
    MapSettings.@Nullable Weights weights,
    boolean localNoise,
    double fixedSky)
    implements Serializable {
  /** Its file and that of its weights and mask, for one frame. */
  List<String> filesOf(String frame, @Nullable CompanionName mask) {
    String image = name == null ? frame : name.fileOf(frame);
    Stream<String> companions =
        Stream.of(weights == null ? null : weights.name(), mask)
            .filter(Objects::nonNull)
            .map(companion -> companion.fileOf(image));
    return Stream.concat(Stream.of(image), companions).toList();
  }
}
