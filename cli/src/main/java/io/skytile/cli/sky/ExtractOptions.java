package io.skytile.cli.sky;

import io.skytile.cli.run.ClientSettings;
import io.skytile.cli.run.Session;
import io.skytile.cli.sky.setup.SetupFiles;
import io.skytile.cli.sky.setup.SextractorSetup;
import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.detect.DetectionImage;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.run.ResultSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/**
 * All options that shape a catalogue, for the commands that make one. Such a command takes
 * SExtractor's {@code -KEY value} if it has {@code KeyArguments} as its preprocessor.
 */
public final class ExtractOptions {
  enum Noise {
    GLOBAL,
    LOCAL
  }

  /**
   * What the options come to.
   *
   * @param history the options and keys as they were given, each after a space
   * @param fromFiles what the options' own values do not show, by names that users know: keys,
   *     columns and filter
   */
  public record Setup(ExtractSettings settings, String history, Map<String, String> fromFiles) {}

  /** The catalogue to write. */
  record Target(String name, TableFormat format) {}

  @Spec private CommandSpec own;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE.sex",
      order = 1,
      description = "A SExtractor configuration, with its .param and .conv. Options override it.")
  private @Nullable String configFile;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      order = 2,
      description = "A key of that configuration. SExtractor's -KEY VALUE does the same.")
  private Map<String, String> overrides = new LinkedHashMap<>();

  @Mixin private ColumnOptions columnOptions;
  @Mixin private TableOptions table;
  @Mixin private MeshOptions mesh;
  @Mixin private DetectionOptions detection;
  @Mixin private PhotometryOptions photometry;
  @Mixin private MapOptions mapOptions;

  @Option(
      names = "--noise",
      paramLabel = "KIND",
      order = 24,
      description = "global (default): one rms for an image; local: the background's rms map.")
  private Noise noise = Noise.GLOBAL;

  @Option(
      names = "--saturation",
      paramLabel = "LEVEL",
      order = 50,
      description = "Flag objects that reach it (default: the header's SATURATE, else 50000).")
  private double saturation = ExtractSettings.DEFAULT.saturation();

  @Option(
      names = "--refine",
      paramLabel = "N",
      order = 51,
      description = "Repeat background and detection N times, with the sources masked.")
  private int refinements = ExtractSettings.DEFAULT.refinements();

  @Option(
      names = "--mask-scale",
      paramLabel = "S",
      order = 52,
      description = "Size of those masks, in object axes (default: ${DEFAULT-VALUE}).")
  private double maskScale = ExtractSettings.DEFAULT.maskScale();

  private final List<String> warnings = new ArrayList<>();
  private @Nullable SextractorSetup sextractor;
  private @Nullable String pairedImage;

  /** Takes the first of a pair of inputs, on which objects are detected. */
  void detectOn(String image) {
    pairedImage = image;
  }

  ColumnOptions columns() {
    return columnOptions;
  }

  TableOptions table() {
    return table;
  }

  /** The configuration, if there is a file or a key. It is read once. */
  private @Nullable SextractorSetup configuration(Configuration conf) throws IOException {
    if (sextractor == null && (configFile != null || !overrides.isEmpty())) {
      sextractor = new SextractorSetup(new SetupFiles(conf), configFile, overrides, warnings::add);
    }
    if (sextractor != null) {
      sextractor.headerSuffix().ifPresent(suffix -> conf.setIfUnset(HeadFile.SUFFIX_KEY, suffix));
    }
    return sextractor;
  }

  /** Whether the configuration asks for the catalogue on standard output. */
  boolean namesStandardOutput(Configuration conf) throws IOException {
    try {
      return configuration(conf) != null
          && Objects.requireNonNull(sextractor).catalogueName().equals("STDOUT");
    } catch (IllegalArgumentException wrong) {
      throw usage(wrong);
    } finally {
      // The job reads it again, into the settings that reach a cluster.
      sextractor = null;
    }
  }

  /** Takes the name that the command line gives, if any. */
  Target target(Configuration conf, @Nullable String typed) throws IOException {
    try {
      SextractorSetup config = configuration(conf);
      if (config != null) {
        String name = typed != null ? typed : config.catalogueName();
        return new Target(name, config.format(name, typed != null));
      }
      if (typed == null) {
        throw new IllegalArgumentException("Missing required option: '--output=CATALOG'");
      }
      String unknown =
          "The catalogue's name must end in .ldac, .cat, .parquet, .geojson, .csv or .fits: "
              + typed;
      return new Target(
          typed,
          TableFormat.ofName(typed).orElseThrow(() -> new IllegalArgumentException(unknown)));
    } catch (IllegalArgumentException wrong) {
      throw usage(wrong);
    }
  }

  /** All that a catalogue depends on: a command's options, and its {@link Setup#fromFiles}. */
  static ResultSettings resultSettings(ResultSettings options, Map<String, String> fromFiles) {
    Map<String, String> settings = new TreeMap<>(options.options());
    // Its keys are among the others, each by its name.
    settings.remove("--set");
    settings.putAll(fromFiles);
    return new ResultSettings(options.command(), settings);
  }

  private ParameterException usage(IllegalArgumentException wrong) {
    return new ParameterException(command.commandLine(), String.valueOf(wrong.getMessage()));
  }

  /**
   * Reads the set-up, and warns of what has no effect in it.
   *
   * @param oneFile whether the command names a single file, and will never read more
   */
  public Setup setup(Configuration conf, Session session, TableFormat format, boolean oneFile)
      throws IOException {
    try {
      Given given = new Given(command.commandLine().getParseResult());
      SextractorSetup config = configuration(conf);
      ExtractSettings settings = settings(conf, config, given, format, oneFile);
      Map<String, String> keys = config == null ? Map.of() : config.finish(settings.columnList());
      // A cluster's client has said it already.
      if (!ClientSettings.inMaster(conf)) {
        warnings.forEach(warning -> session.err().println("skytile: warning: " + warning));
      }
      warnings.clear();
      return described(settings, given, keys, format);
    } catch (IllegalArgumentException wrong) {
      throw usage(wrong);
    }
  }

  /** The settings alone, for rows of any number of files that no table takes. */
  ExtractSettings settings(Configuration conf, Consumer<String> warn) throws IOException {
    Given given = new Given(command.commandLine().getParseResult());
    SextractorSetup config = configuration(conf);
    ExtractSettings settings = settings(conf, config, given, TableFormat.PARQUET, false);
    if (config != null) {
      config.finish(settings.columnList());
    }
    warnings.forEach(warn);
    return settings;
  }

  private ExtractSettings settings(
      Configuration conf,
      @Nullable SextractorSetup config,
      Given given,
      TableFormat format,
      boolean oneFile)
      throws IOException {
    Consumer<String> warn = warnings::add;

    ColumnList columns = columnOptions.columns(new SetupFiles(conf), config, format, oneFile);
    if (!columns.missing().isEmpty()) {
      String names = String.join(", ", columns.missing());
      if (given.has("--strict")) {
        throw new IllegalArgumentException(
            "These columns are not implemented: "
                + names
                + ". Without --strict they are left empty.");
      }
      warn.accept("These columns are not implemented, and are left empty: " + names + ".");
    }
    CompanionName detectOn = mapOptions.detectOn(pairedImage);
    ExtractSettings base =
        config == null
            ? ExtractSettings.DEFAULT
            : config.settings(!given.has("--kernel"), columns, detectOn);
    if (given.has("--flag-image") && !columns.readsFlagImage()) {
      columns = columns.with("IMAFLAGS_ISO");
    }
    if (config != null && config.namesFlagImage() && !columns.readsFlagImage()) {
      warn.accept("FLAG_IMAGE is read only for the column IMAFLAGS_ISO; --mask hides pixels.");
    }
    DetectionImage other = base.maps().detection();
    if (other != null || detectOn != null) {
      boolean local =
          given.or("--noise", noise == Noise.LOCAL, other != null && other.localNoise());
      other =
          other == null
              ? new DetectionImage(detectOn, null, local, Double.NaN)
              : new DetectionImage(detectOn, other.weights(), local, other.fixedSky());
    }
    MapSettings maps =
        mapOptions.over(base.maps(), other, given, columns.readsFlagImage(), conf, config);
    return new ExtractSettings(
        mesh.over(base.mesh(), given),
        detection.over(base.detection(), given, noise == Noise.LOCAL),
        photometry.over(base.photometry(), given),
        given.or("--noise", noise == Noise.LOCAL, base.localNoise()),
        refinements,
        maskScale,
        saturation,
        maps,
        photometry.over(base.measures(), given),
        columns,
        columnOptions.checkImages(conf, config, oneFile));
  }

  private Setup described(
      ExtractSettings settings, Given given, Map<String, String> keys, TableFormat format) {
    StringBuilder history = new StringBuilder();
    Map<String, String> fromFiles = new TreeMap<>(keys);
    for (OptionSpec option : given.parsed().matchedOptionsSet()) {
      if (own.findOption(option.longestName()) == null) {
        continue;
      }
      history.append(' ').append(option.longestName());
      if (option.getValue() instanceof Number number) {
        // As parsed, so that 3 and 3.0 give the same bytes.
        history.append(" '" + number.toString().replaceFirst("\\.0$", "") + "'");
      } else if (option.arity().max() > 0) {
        option.originalStringValues().forEach(value -> history.append(" '" + value + "'"));
      }
      // Over a configuration, even an option at its default changes something.
      if (sextractor != null && !List.of("--config", "--set").contains(option.longestName())) {
        fromFiles.put(option.longestName(), String.join(" ", option.stringValues()));
      }
    }
    keys.forEach((key, value) -> history.append(" -" + key + " '" + value + "'"));
    if (sextractor != null || given.has("--columns")) {
      fromFiles.put("the list of columns", settings.columnList().toString());
      fromFiles.put("the format", format.toString());
      fromFiles.put("the filter", settings.detection().kernel().toString());
    }
    if (settings.measures().stars().network() != null) {
      fromFiles.put("the network of CLASS_STAR", settings.measures().stars().network().toString());
    }
    if (pairedImage != null) {
      fromFiles.put("--detect-on", pairedImage);
    }
    return new Setup(settings, history.toString(), fromFiles);
  }
}
