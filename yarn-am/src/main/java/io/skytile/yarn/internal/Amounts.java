package io.skytile.yarn.internal;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads counts, sizes and times as people type them. A failure's message begins with "must". */
public final class Amounts {
  private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(\\d+(?:\\.\\d+)?)\\s*([a-z]*)");
  private static final long MB = 1 << 20;
  private static final Map<String, Long> BYTES =
      Map.of("k", 1L << 10, "m", MB, "g", 1L << 30, "t", 1L << 40);
  private static final Map<String, Long> MILLIS =
      Map.of("", 1000L, "ms", 1L, "s", 1000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L);
  private static final long LONGEST_MILLIS = Duration.ofDays(36_500).toMillis();

  private Amounts() {}

  public static int whole(String text, int least) {
    if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least) {
      throw wrong("a whole number of at least " + least, text);
    }
    return Integer.parseInt(text);
  }

  /** A bare number counts megabytes, as in YARN's own settings. */
  public static int megabytes(String text) {
    long megabytes = bytes(text, MB) / MB;
    if (megabytes > Integer.MAX_VALUE / 4) {
      throw wrong("a size that a machine can have", text);
    }
    return (int) megabytes;
  }

  /** Takes 8m, 8M, 8MB and 8MiB alike; a bare number counts {@code bareUnit} bytes. */
  public static long bytes(String text, long bareUnit) {
    Matcher parts = NUMBER_AND_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
    Long unit = null;
    if (parts.matches()) {
      String suffix = parts.group(2);
      unit = suffix.isEmpty() ? (Long) bareUnit : BYTES.get(suffix.replaceFirst("i?b$", ""));
    }
    if (unit == null) {
      throw wrong("a size such as 512m or 4g", text);
    }
    return Math.round(Double.parseDouble(parts.group(1)) * unit);
  }

  /** A bare number counts seconds. */
  public static Duration duration(String text) {
    Matcher parts = NUMBER_AND_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
    Long unit = parts.matches() ? MILLIS.get(parts.group(2)) : null;
    if (unit == null) {
      throw wrong("a time such as 500ms, 10s, 5m or 1h", text);
    }
    long millis = Math.round(Double.parseDouble(parts.group(1)) * unit);
    return Duration.ofMillis(Math.min(millis, LONGEST_MILLIS));
  }

  private static IllegalArgumentException wrong(String wanted, String text) {
    return new IllegalArgumentException("must be " + wanted + ", not '" + text + "'");
  }
}
