package io.skytile.formats.internal.coordinates;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The FITS cards that tie pixels to the sky. */
public final class WcsCards {
  private static final Pattern REFERENCE = Pattern.compile("(?:CRPIX|LTV)([12])[A-Z]?");
  private static final Pattern PLATE_CORNER = Pattern.compile("CNPIX([12])");
  private static final Pattern AXIS = Pattern.compile("(?:CTYPE|CRVAL|CDELT)([12][A-Z]?)");

  private static final Pattern BEYOND_PLANE =
      Pattern.compile(
          "(?:WCSAXES|(?:CTYPE|CRVAL|CDELT|CRPIX|CUNIT|CROTA|CNAME|CRDER|CSYER)[3-9]"
              + "|(?:PC|CD)(?:0*[3-9]_\\d+|\\d+_0*[3-9])|P[VS][3-9]_\\d+)[A-Z]?");

  private static final Pattern OF_PLANE =
      Pattern.compile(
          "(?:(?:CTYPE|CRVAL|CDELT|CRPIX|CUNIT|CROTA)[12]|(?:PC|CD)0*[12]_?0*[12]|P[VS][12]_\\d+"
              + "|LONPOLE|LATPOLE|RADESYS|EQUINOX)[A-Z]?|RADECSYS|EPOCH|[AB]P?_(?:ORDER|DMAX|\\d+_\\d+)"
              + "|PROJP\\d|LONGPOLE|RELGRID|WAT[012]_\\d+|LTV[12]|LTM[12]_[12]|(?:C[PQ]|D2IM)(?:DIS|ERR)\\d"
              + "|D[PQ]\\d|D2IM\\d|AXISCORR|AMD[XY]\\d+|PPO\\d|CNPIX[12]|PLT(?:RA|DEC)\\w+|[XY]PIXELSZ");

  private WcsCards() {}

  /** A header with the coordinates of another's first two axes in place of its own. */
  public static List<String> replaced(List<String> cards, List<String> other) {
    Predicate<String> ofPlane = card -> OF_PLANE.matcher(CardText.keyword(card)).matches();
    return Stream.concat(cards.stream().filter(ofPlane.negate()), other.stream().filter(ofPlane))
        .toList();
  }

  /** The cards of a crop whose first pixel is the image's (dx, dy). */
  public static List<String> shifted(List<String> cards, int dx, int dy) {
    List<String> moved = new ArrayList<>();
    for (String card : withReferencePixels(cards)) {
      String keyword = CardText.keyword(card);
      Matcher reference = REFERENCE.matcher(keyword);
      Matcher corner = PLATE_CORNER.matcher(keyword);
      double shift = 0;
      if (reference.matches()) {
        shift = reference.group(1).equals("1") ? -dx : -dy;
      } else if (corner.matches()) {
        shift = corner.group(1).equals("1") ? dx : dy;
      }
      double value = shift == 0 ? Double.NaN : CardText.number(card);
      // A plate's corner is an integer.
      String number =
          corner.matches() ? Numbers.format(value + shift) : Double.toString(value + shift);
      moved.add(Double.isFinite(value) ? CardText.withNumber(card, number) : card);
    }
    return moved;
  }

  /** The cards without those of axes past the second. */
  public static List<String> ofPlane(List<String> cards) {
    return cards.stream()
        .filter(card -> !BEYOND_PLANE.matcher(CardText.keyword(card)).matches())
        .toList();
  }

  /** An axis without CRPIX has it at 0, which a crop must move too. */
  private static List<String> withReferencePixels(List<String> cards) {
    List<String> complete = new ArrayList<>(cards);
    for (String card : cards) {
      Matcher axis = AXIS.matcher(CardText.keyword(card));
      if (axis.matches()) {
        CardText.addIfAbsent(complete, "CRPIX" + axis.group(1), "0.0");
      }
    }
    return complete;
  }

  /** The linear part, from pixels to offsets from CRVAL. */
  public static Affine linear(List<String> cards) {
    double[] matrix = new double[4];
    boolean hasCd = cards.stream().anyMatch(card -> card.matches("(?s)CD[12]_[12] .*"));
    double angle = Math.toRadians(number(cards, "CROTA2", 0));
    double[] rotation = {Math.cos(angle), -Math.sin(angle), Math.sin(angle), Math.cos(angle)};
    for (int i = 0; i < 4; i++) {
      int row = i / 2 + 1;
      int column = i % 2 + 1;
      String element = row + "_" + column;
      double rotated = rotation[i] * number(cards, "CDELT" + column, 1);
      double scaled = number(cards, "PC" + element, Double.NaN) * number(cards, "CDELT" + row, 1);
      matrix[i] =
          hasCd ? number(cards, "CD" + element, 0) : Double.isNaN(scaled) ? rotated : scaled;
    }
    return new Affine(0, matrix[0], matrix[1], 0, matrix[2], matrix[3])
        .shifted(0.5 - number(cards, "CRPIX1", 0), 0.5 - number(cards, "CRPIX2", 0));
  }

  public static double number(List<String> cards, String keyword, double absent) {
    return CardText.find(cards, keyword)
        .map(CardText::number)
        .filter(Double::isFinite)
        .orElse(absent);
  }
}
