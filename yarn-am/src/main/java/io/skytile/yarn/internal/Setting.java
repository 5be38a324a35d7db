package io.skytile.yarn.internal;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** The keys of a YARN run. An empty default means that none is needed, or that the plan decides. */
public enum Setting {
  QUEUE(""),
  PRIORITY("", text -> Amounts.whole(text, 0)),
  NODE_LABEL(""),
  TAGS(""),
  NAME(""),
  MAX_EXECUTORS("64", text -> Amounts.whole(text, 1)),
  MIN_EXECUTORS("1", text -> Amounts.whole(text, 0)),
  EXECUTOR_CORES("", text -> Amounts.whole(text, 1)),
  EXECUTOR_MEMORY("", Setting::checkHeap),
  EXECUTOR_OVERHEAD("", Amounts::megabytes),
  EXECUTOR_JAVA_OPTIONS(""),
  MASTER_MEMORY("1g", Setting::checkHeap),
  MASTER_JAVA_OPTIONS(""),
  MASTER_ATTEMPTS("2", text -> Amounts.whole(text, 1)),
  AVOID_HOSTS(""),
  LOCALITY_WAIT("10s", Amounts::duration),
  IDLE_TIMEOUT("60s", Amounts::duration),
  REGISTER_TIMEOUT("5m", Amounts::duration),
  RESOURCE_TIMEOUT("1h", Amounts::duration),
  JAVA_HOME(""),
  JAVA_ARCHIVE(""),
  CLASSPATH(""),
  PRINCIPAL(""),
  KEYTAB(""),
  STAGING_DIR(".skytile/staging"),
  CACHE_DIR(".skytile/cache");

  public static final String PREFIX = "skytile.yarn.";

  /** Spark refuses to start with less. */
  private static final int MIN_HEAP_MB = 512;

  private final String fallback;
  private final Consumer<String> check;

  Setting(String fallback) {
    this(fallback, text -> {});
  }

  Setting(String fallback, Consumer<String> check) {
    this.fallback = fallback;
    this.check = check;
  }

  public static Optional<Setting> ofKey(String key) {
    return Arrays.stream(values()).filter(setting -> setting.key().equals(key)).findFirst();
  }

  /** Such as {@code max-executors}; an option, where there is one, has the same name. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String key() {
    return PREFIX + word();
  }

  public String fallback() {
    return fallback;
  }

  /** Throws an IllegalArgumentException whose message completes "The value ...". */
  public void check(String value) {
    if (!value.isEmpty()) {
      check.accept(value);
    }
  }

  private static void checkHeap(String text) {
    if (Amounts.megabytes(text) < MIN_HEAP_MB) {
      throw new IllegalArgumentException(
          "must be at least " + MIN_HEAP_MB + "m, not '" + text + "'");
    }
  }
}
