package io.skytile.formats.internal.image;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.ControlPoint;
import io.skytile.formats.internal.coordinates.Georeference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Describes a grid with pixels half as wide, whose pixel (2x, 2y) is centred on the old (x, y). */
public final class FinerGrid {
  private static final Pattern POSITION = Pattern.compile("(?:CRPIX|LTV)[12][A-Z]?");
  private static final Pattern PER_PIXEL =
      Pattern.compile("(?:CDELT[12]|CD0*[1-9]_0*[12])[A-Z]?|[XY]PIXELSZ");
  private static final Pattern IN_PIXELS = Pattern.compile("LTM[12]_[12]|[AB]_DMAX");
  private static final Pattern SIP = Pattern.compile("[AB]P?_(\\d+)_(\\d+)");
  private static final Pattern AXIS = Pattern.compile("(?:CTYPE|CRVAL|CRPIX|CDELT)([12])([A-Z]?)");

  /** Where a camera model keeps its row and column offsets and scales. */
  private static final int[] RPC_IN_PIXELS = {2, 3, 7, 8};

  private FinerGrid() {}

  public static Metadata of(Metadata coarse) {
    List<String> cards = withDefaults(coarse.cards()).stream().map(FinerGrid::card).toList();
    Map<String, String> items = new LinkedHashMap<>(coarse.items());
    items.keySet().removeIf(name -> name.startsWith(Metadata.WCS_TABLE_ITEM));
    return coarse
        .withItems(items)
        .withCards(cards)
        .withGeoreference(georeference(coarse.georeference()));
  }

  /** Positions here count from a pixel's corner, so the new origin lies a quarter pixel in. */
  private static Georeference georeference(Georeference coarse) {
    Affine old = coarse.transform();
    Affine transform =
        old == null
            ? null
            : new Affine(
                old.x(0.25, 0.25),
                old.xPerColumn() / 2,
                old.xPerRow() / 2,
                old.y(0.25, 0.25),
                old.yPerColumn() / 2,
                old.yPerRow() / 2);
    List<ControlPoint> points =
        coarse.controlPoints().stream()
            .map(
                p -> new ControlPoint(2 * p.column() - 0.5, 2 * p.row() - 0.5, p.x(), p.y(), p.z()))
            .toList();
    List<Double> camera = new ArrayList<>(coarse.rpc());
    for (int i = 0; !camera.isEmpty() && i < RPC_IN_PIXELS.length; i++) {
      camera.set(RPC_IN_PIXELS[i], 2 * camera.get(RPC_IN_PIXELS[i]));
    }
    return new Georeference(transform, points, coarse.crs(), camera);
  }

  private static String card(String card) {
    String keyword = CardText.keyword(card);
    double value = CardText.number(card);
    double scaled = Double.NaN;
    Matcher sip = SIP.matcher(keyword);
    if (POSITION.matcher(keyword).matches()) {
      scaled = 2 * value - 1;
    } else if (PER_PIXEL.matcher(keyword).matches()) {
      scaled = value / 2;
    } else if (IN_PIXELS.matcher(keyword).matches()) {
      scaled = 2 * value;
    } else if (keyword.matches("CNPIX[12]")) {
      scaled = 2 * value + 0.5;
    } else if (sip.matches()) {
      scaled =
          Math.scalb(value, 1 - Integer.parseInt(sip.group(1)) - Integer.parseInt(sip.group(2)));
    }
    return Double.isFinite(scaled) ? CardText.withNumber(card, Double.toString(scaled)) : card;
  }

  /** Spells out the values that a reader would assume, since they must be scaled too. */
  private static List<String> withDefaults(List<String> cards) {
    List<String> complete = new ArrayList<>(cards);
    for (String card : cards) {
      String keyword = CardText.keyword(card);
      Matcher axis = AXIS.matcher(keyword);
      if (axis.matches()) {
        String suffix = axis.group(1) + axis.group(2);
        CardText.addIfAbsent(complete, "CRPIX" + suffix, "0.0");
        String matrix = "CD[12]_[12]" + axis.group(2);
        if (cards.stream().noneMatch(other -> CardText.keyword(other).matches(matrix))) {
          CardText.addIfAbsent(complete, "CDELT" + suffix, "1.0");
        }
      } else if (keyword.matches("LTV[12]|LTM1_1|LTM2_2")) {
        char number = keyword.charAt(3);
        CardText.addIfAbsent(complete, "LTV" + number, "0.0");
        CardText.addIfAbsent(complete, "LTM" + number + "_" + number, "1.0");
      }
    }
    return complete;
  }
}
