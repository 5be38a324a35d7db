package io.skytile.cli.calibrate;

import io.skytile.cli.run.SameResults;
import io.skytile.formats.internal.coordinates.HeaderSections;
import io.skytile.solvers.internal.calibrate.CalibrationSettings;
import io.skytile.solvers.internal.ops.calibrate.CosmicRays;
import io.skytile.solvers.internal.ops.calibrate.FrameKind;
import io.skytile.solvers.internal.ops.calibrate.HeaderRules;
import io.skytile.solvers.internal.ops.stack.Method;
import io.skytile.solvers.internal.run.RunFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say how raw frames are calibrated. */
public final class CalibrationOptions {
  private static final int MOST_ROUNDS = 20;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--combine",
      paramLabel = "TYPE",
      order = 10,
      description = "How frames become a master: median (default), mean or clipped-mean.")
  private String combine = "median";

  @SameResults
  @Option(
      names = "--save-masters",
      paramLabel = "DIR",
      order = 11,
      description = "Keep the masters in this folder.")
  private @Nullable String saveMasters;

  @Option(
      names = "--masters",
      paramLabel = "DIR",
      order = 12,
      description = "Use saved masters. Those that it lacks are made of the inputs.")
  private @Nullable String masters;

  @Option(names = "--no-masters", order = 13, description = "Go without bias, dark and flat.")
  private boolean withoutMasters;

  @Option(
      names = "--mask",
      paramLabel = "FILE",
      order = 14,
      description = "An image whose pixels other than 0 are bad, of the raw or the trimmed size.")
  private @Nullable String mask;

  @Option(
      names = "--cosmic-rays",
      order = 20,
      description = "Find and replace cosmic rays (L.A.Cosmic).")
  private boolean cosmicRays;

  @Option(
      names = "--cosmic-limit",
      paramLabel = "SIGMA",
      order = 21,
      description = "The least significance of a hit (default: 4.5).")
  private @Nullable Float limit;

  @Option(
      names = "--cosmic-share",
      paramLabel = "SHARE",
      order = 22,
      description = "The share of that which is enough beside a hit (default: 0.3).")
  private @Nullable Float share;

  @Option(
      names = "--cosmic-contrast",
      paramLabel = "RATIO",
      order = 23,
      description =
          "How much sharper than stars a hit is; raise it if stars are flagged (default: 5).")
  private @Nullable Float contrast;

  @Option(
      names = "--cosmic-rounds",
      paramLabel = "N",
      order = 24,
      description = "Rounds of search (default: 4).")
  private @Nullable Integer rounds;

  @Option(
      names = "--bias",
      paramLabel = "INPUT",
      order = 30,
      description = "These are biases, whatever their headers say. May be repeated.")
  private List<String> biases = new ArrayList<>();

  @Option(names = "--dark", paramLabel = "INPUT", order = 31, description = "The same for darks.")
  private List<String> darks = new ArrayList<>();

  @Option(names = "--flat", paramLabel = "INPUT", order = 32, description = "The same for flats.")
  private List<String> flats = new ArrayList<>();

  @Option(
      names = "--kind-key",
      paramLabel = "KEY",
      order = 33,
      description = "Says bias, zero, dark or flat (default: IMAGETYP, OBSTYPE or FRAMETYP).")
  private @Nullable String kindKey;

  @Option(
      names = "--exposure-key",
      paramLabel = "KEY",
      order = 34,
      description = "Holds the seconds (default: EXPTIME or EXPOSURE).")
  private @Nullable String exposureKey;

  @Option(
      names = "--filter-key",
      paramLabel = "KEY",
      order = 35,
      description = "Names the filter (default: FILTER, FILTERS or FILTER1).")
  private @Nullable String filterKey;

  @Option(
      names = "--overscan",
      paramLabel = "SECTION",
      order = 36,
      description = "[x1:x2,y1:y2], the key that holds it, or none (default: BIASSEC).")
  private @Nullable String overscan;

  @Option(
      names = "--trim",
      paramLabel = "SECTION",
      order = 37,
      description = "The part to keep, in the same way (default: TRIMSEC).")
  private @Nullable String trim;

  @Option(
      names = "--gain",
      paramLabel = "G",
      order = 38,
      description = "Electrons for each ADU (default: GAIN, EGAIN, else 1).")
  private @Nullable Double gain;

  @Option(
      names = "--read-noise",
      paramLabel = "R",
      order = 39,
      description = "In electrons (default: RDNOISE, else 6.5).")
  private @Nullable Double readNoise;

  @Option(
      names = "--saturation",
      paramLabel = "ADU",
      order = 40,
      description = "Raw samples from this level on are masked (default: SATURATE).")
  private @Nullable Double saturation;

  /** What a calibration of some RAW arguments reads and writes. */
  public RunFiles files(List<String> inputs, @Nullable String output) {
    List<String> all = Stream.of(inputs, biases, darks, flats).flatMap(List::stream).toList();
    return RunFiles.of(all, output).reading(masters, mask);
  }

  /** Refuses wrong options. */
  public CalibrationSettings settings() {
    if (withoutMasters && (masters != null || saveMasters != null)) {
      throw usage("--no-masters goes with neither --masters nor --save-masters");
    }
    HeaderRules rules =
        new HeaderRules(
            kindKey,
            exposureKey,
            filterKey,
            section("--overscan", overscan),
            section("--trim", trim),
            positive("--gain", gain),
            positive("--read-noise", readNoise),
            positive("--saturation", saturation));
    return new CalibrationSettings(
        rules,
        Map.of(FrameKind.BIAS, biases, FrameKind.DARK, darks, FrameKind.FLAT, flats),
        method(),
        cosmicRays(),
        mask,
        masters,
        saveMasters,
        withoutMasters);
  }

  private Method method() {
    try {
      return Method.valueOf(combine.toUpperCase(Locale.ROOT).replace('-', '_'));
    } catch (IllegalArgumentException unknown) {
      throw usage("--combine must be one of median, mean, clipped-mean, not '" + combine + "'");
    }
  }

  private @Nullable CosmicRays cosmicRays() {
    if (!cosmicRays) {
      if (Stream.of(limit, share, contrast, rounds).anyMatch(Objects::nonNull)) {
        throw usage("The other --cosmic options need --cosmic-rays");
      }
      return null;
    }
    CosmicRays usual = CosmicRays.DEFAULT;
    CosmicRays chosen =
        new CosmicRays(
            Objects.requireNonNullElse(positive("--cosmic-limit", limit), usual.limit()),
            Objects.requireNonNullElse(positive("--cosmic-share", share), usual.neighbourShare()),
            Objects.requireNonNullElse(positive("--cosmic-contrast", contrast), usual.contrast()),
            Objects.requireNonNullElse(positive("--cosmic-rounds", rounds), usual.rounds()));
    if (chosen.neighbourShare() > 1 || chosen.rounds() > MOST_ROUNDS) {
      throw usage("--cosmic-share must be at most 1, and --cosmic-rounds at most " + MOST_ROUNDS);
    }
    return chosen;
  }

  private @Nullable String section(String option, @Nullable String text) {
    if (text != null && !text.matches("[A-Za-z][\\w -]*") && HeaderSections.parse(text).isEmpty()) {
      throw usage(
          option + " must be a section such as [1:2048,1:4096], a key or none, not '" + text + "'");
    }
    return text == null ? null : text.strip();
  }

  private <N extends Number> @Nullable N positive(String option, @Nullable N value) {
    if (value != null && !(value.floatValue() > 0 && Float.isFinite(value.floatValue()))) {
      throw usage(option + " must be a positive number, not " + value);
    }
    return value;
  }

  private ParameterException usage(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
