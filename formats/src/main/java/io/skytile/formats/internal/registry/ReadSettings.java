package io.skytile.formats.internal.registry;

import io.skytile.formats.internal.io.ByteSources;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** What a job asks of every image that it opens. It travels in Hadoop's configuration. */
public final class ReadSettings {
  /** A stored value that is missing, beside what each file says. */
  public static final String NODATA = "skytile.input.nodata";

  /** The card of a master frame. Its values are computed, so a raw frame's nodata is none there. */
  public static final String MASTER_KEY = "MASTER_V";

  private static final String PLAIN_ALPHA = "skytile.input.plain.alpha";

  private static final String RESULTS = "skytile.input.results";

  private ReadSettings() {}

  /** Whether a text can be the value of {@link #NODATA}. */
  public static boolean isNodata(String value) {
    return value.matches("(?i)[+-]?((\\d+(\\.\\d*)?|\\.\\d+)(e[+-]?\\d{1,3})?|nan|inf|infinity)");
  }

  /** For a job that copies or draws the alpha band itself, and so keeps the colours beneath it. */
  public static void leaveAlpha(Configuration conf) {
    conf.set(PLAIN_ALPHA, "true");
  }

  /** Takes that back, for a job with further steps. */
  public static void applyAlpha(Configuration conf) {
    conf.unset(PLAIN_ALPHA);
  }

  /** Keeps {@link #NODATA} from the files and folders that a job writes and then reads again. */
  public static void spareResults(Configuration conf, List<String> displayNames) {
    conf.set(RESULTS, String.join("\n", displayNames));
  }

  /** The user's value for a file, if there is one. */
  static @Nullable String nodata(Configuration conf, @Nullable Path file) {
    String value = conf.get(NODATA);
    if (value == null || file == null) {
      return value;
    }
    String name = ByteSources.displayName(file);
    boolean own =
        Objects.requireNonNullElse(conf.getRaw(RESULTS), "")
            .lines()
            .anyMatch(
                result -> result.endsWith("/") ? name.startsWith(result) : name.equals(result));
    return own ? null : value;
  }

  static boolean appliesAlpha(Configuration conf) {
    return conf.get(PLAIN_ALPHA) == null;
  }
}
