package io.skytile.solvers.internal.ops.stack;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.coordinates.WcsCards;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.Mismatches;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the headers of some frames say of their stack. */
final class StackMetadata {
  private static final MathContext GAIN_DIGITS = new MathContext(6);

  private StackMetadata() {}

  /** Takes each frame's typical weight, or none if they are equal. */
  static Metadata of(List<ImageInfo> frames, Method method, List<Double> weights) {
    List<Meaning> holding = new ArrayList<>(List.of(Meaning.SCALE));
    if (Mismatches.units(frames).isEmpty()) {
      holding.add(Meaning.UNIT);
    }
    if (Mismatches.wavelengths(frames).isEmpty()) {
      holding.addAll(List.of(Meaning.BAND_NAMES, Meaning.WAVELENGTHS));
    }
    Metadata metadata = Meaning.keep(frames, holding.toArray(Meaning[]::new));
    List<String> cards = new ArrayList<>(metadata.cards());
    cards.removeIf(card -> CardText.keyword(card).equals("NCOMBINE"));
    cards.add(CardText.ofNumber("NCOMBINE", Integer.toString(frames.size())));
    double gain = gain(frames, method, weights);
    if (holding.contains(Meaning.UNIT) && gain > 0 && Double.isFinite(gain)) {
      double rounded = BigDecimal.valueOf(gain).round(GAIN_DIGITS).doubleValue();
      cards.add(CardText.ofNumber("GAIN", Double.toString(rounded)));
    }
    Arrays.stream(numbers(frames, "SATURATE"))
        .filter(Double::isFinite)
        .min()
        .ifPresent(level -> cards.add(CardText.ofNumber("SATURATE", Double.toString(level))));
    return metadata.withCards(cards);
  }

  static boolean haveGains(List<ImageInfo> frames) {
    return Arrays.stream(numbers(frames, "GAIN")).allMatch(gain -> gain > 0);
  }

  /** The gain that gives a source's photon noise where all frames count; NaN if one has none. */
  private static double gain(List<ImageInfo> frames, Method method, List<Double> weights) {
    double[] gains = numbers(frames, "GAIN");
    double total = 0;
    double variance = 0;
    for (int frame = 0; frame < gains.length; frame++) {
      double weight = Numbers.at(weights, frame, 1.0);
      total += weight;
      variance += weight * weight / gains[frame];
    }
    // A median of more than two values has pi / 2 times the variance of their mean.
    return total
        * total
        / variance
        * (method == Method.MEDIAN && gains.length > 2 ? 2 / Math.PI : 1);
  }

  private static double[] numbers(List<ImageInfo> frames, String keyword) {
    return frames.stream()
        .mapToDouble(frame -> WcsCards.number(frame.metadata().cards(), keyword, Double.NaN))
        .toArray();
  }
}
