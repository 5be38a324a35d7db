package io.skytile.cli.cluster;

import io.skytile.cli.entry.Installation;
import io.skytile.cli.run.ClusterOptions;
import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import java.io.File;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Merges a run's settings: options over -D, over the user's file, over the site's. */
final class SettingsReader {
  private static final String SPARK = "spark.";

  private final Map<Setting, String> values = new EnumMap<>(Setting.class);
  private final Map<String, String> spark = new HashMap<>();

  private SettingsReader() {}

  static Settings read(
      ClusterOptions options, Map<String, String> defined, Function<String, RuntimeException> usage)
      throws IOException {
    return read(Installation.locate().defaultsFiles(), options.given(), defined, usage);
  }

  /** A later file wins over an earlier one. */
  static Settings read(
      List<File> files,
      Map<Setting, String> options,
      Map<String, String> defined,
      Function<String, RuntimeException> usage)
      throws IOException {
    SettingsReader reader = new SettingsReader();
    for (File file : files) {
      try {
        Installation.readDefaults(file).forEach(reader::add);
      } catch (IllegalArgumentException wrong) {
        throw new ClusterException("In " + file + ": " + wrong.getMessage());
      }
    }
    try {
      defined.forEach(
          (key, value) -> {
            if (key.startsWith(Setting.PREFIX) || key.startsWith(SPARK)) {
              reader.add(key, value);
            }
          });
      options.forEach((setting, value) -> reader.set(setting, value, "--" + setting.word()));
    } catch (IllegalArgumentException wrong) {
      throw usage.apply(wrong.getMessage());
    }
    return new Settings(reader.values, reader.spark);
  }

  private void add(String key, String value) {
    if (key.startsWith(SPARK)) {
      spark.put(key, value);
      return;
    }
    Setting setting =
        Setting.ofKey(key)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there is no setting "
                            + key
                            + ". See conf/"
                            + Installation.DEFAULTS
                            + "."));
    set(setting, value, key);
  }

  private void set(Setting setting, String value, String typedAs) {
    try {
      setting.check(value.strip());
    } catch (IllegalArgumentException wrong) {
      throw new IllegalArgumentException(typedAs + " " + wrong.getMessage() + ".", wrong);
    }
    values.put(setting, value.strip());
  }
}
