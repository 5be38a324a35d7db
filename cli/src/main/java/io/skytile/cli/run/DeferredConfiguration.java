package io.skytile.cli.run;

import io.skytile.formats.internal.io.ObjectStores;
import io.skytile.formats.internal.store.AtExit;
import io.skytile.formats.internal.store.HdfsDefaults;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * A configuration for a process without site files. A run on local files asks only for keys whose
 * values are then known, so Hadoop's defaults are parsed only when something else is asked for.
 */
final class DeferredConfiguration extends Configuration {
  private static final String OWN_KEYS = "skytile.";
  private static final String DEFAULT_FS = "fs.defaultFS";
  private static final String BLOCK_SIZE = "fs.local.block.size";

  private final Map<String, String> settings;
  private boolean loaded;

  DeferredConfiguration(Map<String, String> settings) {
    this.settings = new LinkedHashMap<>(settings);
  }

  /** Whether the class path is free of site files, and these -D options need nothing of Hadoop. */
  static boolean suits(Map<String, String> settings) {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    return settings.entrySet().stream().allMatch(each -> canHold(each.getKey(), each.getValue()))
        && loader.getResource("core-site.xml") == null
        && loader.getResource("hdfs-site.xml") == null;
  }

  /** Other keys may be old names of the known ones, and Hadoop expands ${...} in a value. */
  private static boolean canHold(String key, @Nullable String value) {
    return isKnown(key) && value != null && !value.contains("${");
  }

  private static boolean isKnown(String key) {
    return (key.startsWith(OWN_KEYS) && key.equals(key.trim()))
        || key.equals(DEFAULT_FS)
        || key.equals(BLOCK_SIZE);
  }

  @Override
  public synchronized @Nullable String get(String key) {
    return loaded || !isKnown(key)
        ? super.get(key)
        : settings.getOrDefault(key, key.equals(DEFAULT_FS) ? "file:///" : null);
  }

  @Override
  public synchronized @Nullable String get(String key, @Nullable String fallback) {
    if (loaded || !canHold(key, fallback)) {
      return super.get(key, fallback);
    }
    return Objects.requireNonNullElse(get(key), fallback);
  }

  @Override
  public synchronized void set(String key, String value, @Nullable String source) {
    if (!loaded && source == null && canHold(key, value)) {
      settings.put(key, value);
    } else {
      getProps();
      super.set(key, value, source);
    }
  }

  @Override
  public synchronized void unset(String key) {
    getProps();
    super.unset(key);
  }

  /** Every other way to read, change, copy or store a configuration passes through here. */
  @Override
  protected synchronized Properties getProps() {
    if (!loaded) {
      loaded = true;
      AtExit.orderWithHadoop();
      settings.forEach(super::set);
      HdfsDefaults.apply(this);
      ObjectStores.applyDefaults(this);
    }
    return super.getProps();
  }
}
