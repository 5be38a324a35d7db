package io.skytile.yarn.internal;

import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The settings of one run, with values already checked.
 *
 * @param spark Spark's own keys, which win over the master's defaults
 */
public record Settings(Map<Setting, String> values, Map<String, String> spark)
    implements Serializable {
  public Settings {
    values = Map.copyOf(values);
    spark = Map.copyOf(spark);
  }

  public boolean has(Setting setting) {
    return !text(setting).isEmpty();
  }

  public String text(Setting setting) {
    String value = values.getOrDefault(setting, "");
    return value.isEmpty() ? setting.fallback() : value;
  }

  public int number(Setting setting) {
    return Integer.parseInt(text(setting));
  }

  public int megabytes(Setting setting) {
    return Amounts.megabytes(text(setting));
  }

  public Duration duration(Setting setting) {
    return Amounts.duration(text(setting));
  }

  public List<String> list(Setting setting) {
    return Arrays.stream(text(setting).split(","))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }
}
