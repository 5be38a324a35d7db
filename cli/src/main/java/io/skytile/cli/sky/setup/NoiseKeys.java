package io.skytile.cli.sky.setup;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.solvers.internal.extract.detect.Interpolation;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.extract.detect.MapSettings.Weights;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys that say what an image's noise and sky are. Each may have two values: the first for the
 * image on which objects are detected, and the second for the one that is measured.
 */
final class NoiseKeys {
  private static final int MAX_LAG = 1024;

  private final Keys keys;
  private final boolean detection;

  NoiseKeys(Keys keys, boolean detection) {
    this.keys = keys;
    this.detection = detection;
  }

  /** NaN if the sky is estimated. */
  double fixedSky() throws BadInputException {
    double value = own(keys.numbers("BACK_VALUE", Range.ANY, 2, 0.0));
    return own(keys.choices("BACK_TYPE", 2, "AUTO", "MANUAL")).equals("MANUAL")
        ? value
        : Double.NaN;
  }

  boolean localNoise() throws BadInputException {
    return weightType().equals("BACKGROUND");
  }

  @Nullable Weights weights() throws BadInputException {
    List<String> images = keys.names("WEIGHT_IMAGE");
    if (images.size() > 2) {
      throw keys.wrong("WEIGHT_IMAGE", "at most 2 values");
    }
    boolean rescaled = own(keys.answers("RESCALE_WEIGHTS", 2, true));
    List<Double> limits = keys.numbers("WEIGHT_THRESH", Range.NOT_NEGATIVE, 2);
    Interpolation interpolation = interpolation();
    if (!weightType().startsWith("MAP_")) {
      return null;
    }
    MapSettings.Kind kind =
        switch (weightType()) {
          case "MAP_RMS" -> MapSettings.Kind.RMS;
          case "MAP_VAR" -> MapSettings.Kind.VARIANCE;
          default -> MapSettings.Kind.WEIGHT;
        };
    return new Weights(
        CompanionName.parse(images.isEmpty() ? "weight.fits" : own(images)),
        kind,
        rescaled && kind != MapSettings.Kind.RMS,
        limits.isEmpty() ? Weights.usualLimit(kind) : own(limits),
        interpolation);
  }

  String weightType() throws BadInputException {
    String type =
        own(
            keys.choices(
                "WEIGHT_TYPE", 2, "NONE", "BACKGROUND", "MAP_RMS", "MAP_VAR", "MAP_WEIGHT"));
    return keys.has("WEIGHT_IMAGE") && !keys.has("WEIGHT_TYPE") ? "MAP_WEIGHT" : type;
  }

  private Interpolation interpolation() throws BadInputException {
    String type = own(keys.choices("INTERP_TYPE", 2, "ALL", "VAR_ONLY", "NONE"));
    int columns = own(keys.numbers("INTERP_MAXXLAG", Range.counts(MAX_LAG), 2, 16.0)).intValue();
    int rows = own(keys.numbers("INTERP_MAXYLAG", Range.counts(MAX_LAG), 2, 16.0)).intValue();
    return type.equals("NONE")
        ? Interpolation.NONE
        : new Interpolation(type.equals("ALL"), columns, rows);
  }

  private <T> T own(List<T> values) {
    return values.get(detection ? 0 : values.size() - 1);
  }
}
