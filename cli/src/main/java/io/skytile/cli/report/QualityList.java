package io.skytile.cli.report;

import io.skytile.solvers.internal.run.FrameQuality.Figure;
import io.skytile.solvers.internal.run.Outcome.Frame;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The report's entry for each frame: its quality, and the figures in which it stands out. */
public final class QualityList {
  public static final String KEY = "quality";

  private static final int FEWEST_FRAMES = 4;
  private static final MathContext DIGITS = new MathContext(6);

  /** 3.5 standard deviations, in median absolute deviations (Iglewicz and Hoaglin 1993). */
  private static final double DEVIATIONS = 3.5 * 1.4826;

  /** A figure's median among like frames, and how far from it the usual ones lie. */
  private record Usual(double median, double reach) {}

  private QualityList() {}

  public static List<Map<String, Object>> of(List<Frame> frames) {
    Map<String, Map<Figure, Usual>> usual = new HashMap<>();
    frames.stream()
        .collect(Collectors.groupingBy(frame -> frame.quality().setting()))
        .forEach((setting, alike) -> usual.put(setting, usual(alike)));
    return frames.stream()
        .map(frame -> entry(frame, Objects.requireNonNull(usual.get(frame.quality().setting()))))
        .toList();
  }

  private static Map<String, Object> entry(Frame frame, Map<Figure, Usual> usual) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("file", frame.file());
    entry.put("hdu", frame.hdu());
    entry.put("sources", frame.sources());
    List<String> outliers = new ArrayList<>();
    for (Figure figure : Figure.values()) {
      Double value = frame.quality().figures().get(figure);
      entry.put(figure.key(), value == null ? null : new BigDecimal(value, DIGITS).doubleValue());
      Usual others = usual.get(figure);
      // A frame without stars, among frames that have them, was clouded or trailed.
      boolean starless =
          value == null && figure == Figure.SEEING && !frame.quality().figures().isEmpty();
      if (others != null
          && (starless || (value != null && Math.abs(value - others.median()) > others.reach()))) {
        outliers.add(figure.key());
      }
    }
    entry.put("outliers", outliers);
    return entry;
  }

  private static Map<Figure, Usual> usual(List<Frame> frames) {
    Map<Figure, Usual> usual = new EnumMap<>(Figure.class);
    for (Figure figure : Figure.values()) {
      double[] values = values(frames, figure);
      if (values.length >= FEWEST_FRAMES && figure != Figure.SEEING_ARCSEC) {
        double median = median(values);
        double deviation = median(Arrays.stream(values).map(v -> Math.abs(v - median)).toArray());
        double reach = Math.max(DEVIATIONS * deviation, trifle(figure, median, frames));
        usual.put(figure, new Usual(median, reach));
      }
    }
    return usual;
  }

  /** A difference that marks no frame, however alike the others are. */
  private static double trifle(Figure figure, double median, List<Frame> frames) {
    return switch (figure) {
      case SKY -> Math.max(0.1 * Math.abs(median), median(values(frames, Figure.NOISE)));
      case NOISE, SEEING, SEEING_ARCSEC -> 0.15 * median;
      case ELLIPTICITY -> 0.05;
      case DEPTH -> 0.25;
      case MASKED_SHARE -> 0.02;
    };
  }

  private static double[] values(List<Frame> frames, Figure figure) {
    return frames.stream()
        .map(frame -> frame.quality().figures().get(figure))
        .filter(Objects::nonNull)
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
