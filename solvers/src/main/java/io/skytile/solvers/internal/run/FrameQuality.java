package io.skytile.solvers.internal.run;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/**
 * How good a frame is. It is measured only for a run that writes a report.
 *
 * @param setting its filter and exposure time: only frames with the same are compared
 * @param figures without those that could not be measured
 */
public record FrameQuality(String setting, Map<Figure, Double> figures) {
  public static final FrameQuality UNKNOWN = new FrameQuality("", Map.of());

  private static final String WANTED = "skytile.report.quality";
  private static final String START = "quality of HDU ";

  /** What is measured, each with its key in the report. */
  public enum Figure {
    SKY("sky"),
    NOISE("noise"),
    SEEING("seeing"),
    SEEING_ARCSEC("seeingArcsec"),
    ELLIPTICITY("ellipticity"),
    DEPTH("depth"),
    MASKED_SHARE("maskedShare");

    private final String key;

    Figure(String key) {
      this.key = key;
    }

    public String key() {
      return key;
    }
  }

  public static void ask(Configuration conf) {
    conf.set(WANTED, "true");
  }

  public static boolean isWanted(Configuration conf) {
    return conf.get(WANTED) != null;
  }

  /** As one of the details that a ledger keeps of an input. */
  public String detail(int hdu) {
    StringBuilder text = new StringBuilder(START + hdu + ":");
    figures.forEach(
        (figure, value) -> text.append(' ').append(figure.key).append('=').append(value));
    return text + ";" + setting;
  }

  public static boolean isDetail(String detail) {
    return detail.startsWith(START);
  }

  /** Empty for a detail of another kind, or of another HDU. */
  public static Optional<FrameQuality> of(String detail, int hdu) {
    if (!detail.startsWith(START + hdu + ":")) {
      return Optional.empty();
    }
    int end = detail.indexOf(';');
    Map<Figure, Double> figures = new EnumMap<>(Figure.class);
    for (String word : detail.substring(0, end).split(" ", -1)) {
      for (Figure figure : Figure.values()) {
        if (word.startsWith(figure.key + "=")) {
          figures.put(figure, Double.valueOf(word.substring(figure.key.length() + 1)));
        }
      }
    }
    return Optional.of(new FrameQuality(detail.substring(end + 1), figures));
  }
}
