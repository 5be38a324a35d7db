package io.skytile.solvers.internal.ops.coadd;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.solvers.internal.ops.background.SkyModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What a co-add's header says besides its coordinates. */
final class CoaddHeader {
  /** These carry over if all frames agree on them. */
  private static final List<String> SHARED =
      List.of("OBJECT", "TELESCOP", "INSTRUME", "OBSERVAT", "ORIGIN", "FILTER", "BAND", "TIMESYS");

  private static final List<String> ZERO_POINTS = List.of("MAGZERO", "MAGZP", "MAGZPT", "PHOTZP");

  private final Coadd settings;
  private final List<FrameNoise> noises;
  private final List<Layer> layers;
  private final Map<Integer, Cards> headers = new TreeMap<>();
  private final List<String> firstCards;
  private final Set<String> units = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  CoaddHeader(Coadd settings, List<ImageInfo> images, List<FrameNoise> noises, List<Layer> layers) {
    this.settings = settings;
    this.noises = noises;
    this.layers = layers;
    for (Layer layer : layers) {
      headers.put(layer.input(), cards(images.get(layer.input())));
      units.add(images.get(layer.input()).metadata().unit());
    }
    firstCards = images.get(layers.get(0).input()).metadata().cards();
  }

  static Cards cards(ImageInfo image) {
    return Cards.of(image.metadata().cards());
  }

  private double number(Layer layer, String key) {
    return Objects.requireNonNull(headers.get(layer.input())).number(key).orElse(Double.NaN);
  }

  private boolean differs(String key) {
    return headers.values().stream().map(cards -> cards.text(key)).distinct().count() > 1;
  }

  private boolean isScaled() {
    return !settings.zeroPointKey().isEmpty()
        || headers.values().stream()
            .anyMatch(cards -> cards.number(Coadd.FLUX_SCALE).orElse(1) != 1);
  }

  /** Ways in which the frames may not be on one scale. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    long scaled =
        headers.values().stream().filter(cards -> cards.text(Coadd.FLUX_SCALE).isPresent()).count();
    if (settings.zeroPointKey().isEmpty() && scaled > 0 && scaled < layers.size()) {
      warnings.add(
          "Only %d of %d frames have FLXSCALE; the others were not scaled."
              .formatted(scaled, layers.size()));
    } else if (settings.zeroPointKey().isEmpty() && scaled == 0) {
      Stream.concat(ZERO_POINTS.stream(), Stream.of("EXPTIME", "BUNIT"))
          .filter(this::differs)
          .findFirst()
          .ifPresent(
              key ->
                  warnings.add(
                      "The frames differ in "
                          + key
                          + " and have no FLXSCALE, so their fluxes were not"
                          + " brought to one scale. Give --zero-point-key, or add FLXSCALE."));
    }
    if (differs("FILTER")) {
      warnings.add("The frames differ in FILTER.");
    }
    return warnings;
  }

  /** Exposure and gain are those of the layers at the deepest point. The zero point may be NaN. */
  Metadata metadata(List<Layer> deepest, double zeroPoint) {
    List<String> cards = new ArrayList<>();
    Stream.concat(SHARED.stream(), isScaled() ? Stream.of() : ZERO_POINTS.stream())
        .filter(key -> !differs(key))
        .forEach(
            key ->
                CardText.find(firstCards, key)
                    .filter(card -> !CardText.text(card).endsWith("&"))
                    .ifPresent(cards::add));
    cards.add(CardText.ofText("COMBINET", settings.combine().name()));
    cards.add(CardText.ofNumber("NCOMBINE", Integer.toString(layers.size())));
    add(cards, "EXPTIME", deepest.stream().mapToDouble(layer -> number(layer, "EXPTIME")).sum());
    add(cards, "GAIN", gain(deepest));
    add(cards, "SATURATE", least(this::saturation));
    add(cards, "MJD-OBS", least(layer -> number(layer, "MJD-OBS")));
    add(cards, "MAGZERO", zeroPoint);
    return Metadata.NONE
        .withCards(cards)
        .withUnit(units.size() == 1 ? units.iterator().next() : "");
  }

  private static void add(List<String> cards, String key, double value) {
    if (Double.isFinite(value)) {
      cards.add(CardText.ofNumber(key, Double.toString(value)));
    }
  }

  private double least(ToDoubleFunction<Layer> value) {
    return layers.stream().mapToDouble(value).filter(Double::isFinite).min().orElse(Double.NaN);
  }

  private double saturation(Layer layer) {
    SkyModel sky = layer.sky();
    double level = number(layer, "SATURATE");
    return level > 0 ? (level - (sky == null ? 0 : sky.globalSky())) * layer.scale() : Double.NaN;
  }

  /** The gain with which a source's variance is its flux over the gain; NaN if a frame has none. */
  private double gain(List<Layer> deepest) {
    Combine combine = settings.combine();
    boolean weighs = combine == Combine.WEIGHTED || combine == Combine.CLIPPED;
    double weights = 0;
    double variance = 0;
    for (Layer layer : deepest) {
      double noise = layer.scale() * (double) noises.get(layer.input()).sky().globalRms();
      double weight = weighs ? 1 / (noise * noise) : 1;
      weights += weight;
      variance += layer.gain() > 0 ? weight * weight / layer.gain() : Double.NaN;
    }
    return switch (combine) {
      case WEIGHTED, CLIPPED, AVERAGE -> weights * weights / variance;
      case MEDIAN -> weights * weights / variance * (deepest.size() > 2 ? 2 / Math.PI : 1);
      default -> weights / variance;
    };
  }
}
