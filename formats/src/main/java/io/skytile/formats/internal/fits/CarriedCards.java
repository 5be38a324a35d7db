package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.coordinates.CardText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The cards that an output inherits. Those about the old storage are dropped. One that breaks the
 * standard is mended if its meaning is plain, and otherwise kept as a comment.
 */
final class CarriedCards {
  private static final Pattern STORAGE =
      Pattern.compile(
          "SIMPLE|XTENSION|BITPIX|NAXIS\\d*|[PG]COUNT|EXTEND|NEXTEND|GROUPS|BLOCKED|INHERIT|END"
              + "|BZERO|BSCALE|BLANK|CHECKSUM|DATASUM|TFIELDS|THEAP"
              + "|(TTYPE|TFORM|TUNIT|TNULL|TSCAL|TZERO|TDISP|TDIM|TBCOL|PTYPE|PSCAL|PZERO)\\d+"
              + "|Z(IMAGE|CMPTYPE|BITPIX|NAXIS\\d*|TILE\\d+|NAME\\d+|VAL\\d+|MASKCMP|SIMPLE|TENSION"
              + "|EXTEND|BLOCKED|[PG]COUNT|HECKSUM|DATASUM|QUANTIZ|DITHER0|BLANK|SCALE|ZERO)");
  private static final Pattern KEYWORD = Pattern.compile("[A-Z0-9_-]+");
  private static final String NUMBER = "[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[EDed][+-]?\\d+)?";
  private static final Pattern VALUE =
      Pattern.compile(
          " *('(?:[^']|'')*+'|[TF]|%1$s|\\( *%1$s *, *%1$s *\\)|) *(/.*)?".formatted(NUMBER));
  private static final Pattern QUOTED_NUMBER = Pattern.compile("' *(" + NUMBER + ") *'");
  private static final Pattern NUMERIC_KEYWORD =
      Pattern.compile(
          "EQUINOX|DATAMIN|DATAMAX|EXTVER|EXTLEVEL|MJD-OBS|MJD-AVG|LONPOLE|LATPOLE|RESTFREQ"
              + "|(CRPIX|CRVAL|CDELT|CROTA|CRDER|CSYER)\\d+[A-Z]?|(CD|PC|PV)\\d+_\\d+[A-Z]?");
  private static final Pattern TEXT_KEYWORD =
      Pattern.compile(
          "BUNIT|EXTNAME|ORIGIN|AUTHOR|REFERENC|TELESCOP|INSTRUME|OBSERVER|OBJECT|CREATOR"
              + "|(CTYPE|CUNIT)\\d+[A-Z]?");
  private static final Pattern DATE =
      Pattern.compile(
          "'(\\d{4}-\\d\\d-\\d\\d(T\\d\\d:\\d\\d:\\d\\d(\\.\\d*)?)?|\\d\\d/\\d\\d/\\d\\d)? *'");
  private static final Pattern WCS_AXIS =
      Pattern.compile(
          "(?:CRPIX|CRVAL|CDELT|CROTA|CTYPE|CUNIT)(\\d)[A-Z]?|(?:CD|PC)(\\d)_(\\d)[A-Z]?");

  /** The distortion convention repeats a keyword, with one named field in each value. */
  private static final Pattern RECORD = Pattern.compile("'([A-Za-z][\\w.]*): +" + NUMBER + " *'");

  private static final Pattern LOOKUP =
      Pattern.compile("(CPDIS|CQDIS|D2IMDIS)\\d[A-Z]? *= *'(?i:lookup).*");
  private static final Pattern LOOKUP_KEYWORD =
      Pattern.compile("(C[PQ]DIS|C[PQ]ERR|D[PQ]|D2IM|D2IMDIS|D2IMERR)\\d[A-Z]?|AXISCORR");
  private static final int MAX_AXES = 99;

  private final List<String> source;

  CarriedCards(List<String> cards) {
    this.source = cards.stream().map(CarriedCards::printable).toList();
  }

  private static String printable(String card) {
    char[] text = CardList.padded(card, CardList.CARD_LENGTH).toCharArray();
    for (int i = 0; i < text.length; i++) {
      text[i] = text[i] < ' ' ? ' ' : text[i] > '~' ? '?' : text[i];
    }
    return new String(text, 0, CardList.CARD_LENGTH);
  }

  private static String keyword(String card) {
    return card.substring(0, 8).strip().toUpperCase(Locale.ROOT);
  }

  /** The lengths of the axes that the source declared; none if it was not FITS. */
  List<Long> axes() {
    Map<String, Long> numbers = new HashMap<>();
    for (String card : source) {
      if (card.startsWith("NAXIS")) {
        Matcher value = VALUE.matcher(card.substring(9));
        if (value.matches() && value.group(1).matches("\\+?\\d{1,10}")) {
          numbers.putIfAbsent(keyword(card), Long.valueOf(value.group(1)));
        }
      }
    }
    List<Long> axes = new ArrayList<>();
    for (int axis = 1; axis <= Math.min(MAX_AXES, numbers.getOrDefault("NAXIS", 0L)); axis++) {
      axes.add(numbers.getOrDefault("NAXIS" + axis, 1L));
    }
    return axes;
  }

  /**
   * The cards for an image with this many axes.
   *
   * @param alone whether it leaves its file's other HDUs behind. Readers reject a WCS whose lookup
   *     tables are missing, so the cards that refer to those become comments.
   */
  List<String> valid(int axisCount, boolean alone) {
    boolean lostTables = alone && source.stream().anyMatch(card -> LOOKUP.matcher(card).matches());
    boolean hasEquinox = source.stream().anyMatch(card -> keyword(card).equals("EQUINOX"));
    List<String> cards = new ArrayList<>();
    Map<String, String> seen = new HashMap<>();
    for (String card : source) {
      String key = keyword(card);
      if (key.isEmpty()
          || key.equals("COMMENT")
          || key.equals("HISTORY")
          || key.equals("HIERARCH")) {
        cards.add(CardList.padded(key, 8) + card.substring(8));
      } else if (key.equals("CONTINUE")) {
        seen.put(key, "");
        cards.add(card);
      } else if ((lostTables && LOOKUP_KEYWORD.matcher(key).matches())
          || (hasEquinox && key.equals("EPOCH"))) {
        addComment(card, cards);
      } else if (key.equals("EPOCH")) {
        // The standard's deprecated name for the equinox.
        addValued("EQUINOX", "EQUINOX " + card.substring(8), seen, cards);
      } else if (!STORAGE.matcher(key).matches()) {
        addValued(key, card, seen, cards);
      }
    }
    while (!cards.isEmpty() && cards.get(cards.size() - 1).isBlank()) {
      cards.remove(cards.size() - 1);
    }
    if (seen.containsKey("CONTINUE") && !seen.containsKey("LONGSTRN")) {
      cards.add(0, "LONGSTRN= 'OGIP 1.0'           / long strings go on in CONTINUE cards");
    }
    return withWcsAxesFirst(cards, axisCount);
  }

  private static void addValued(
      String key, String card, Map<String, String> seen, List<String> cards) {
    Matcher field = VALUE.matcher(card.substring(9));
    String value = field.matches() ? mend(key, field.group(1)) : "";
    if (!KEYWORD.matcher(key).matches() || card.charAt(8) != '=' || value.isEmpty()) {
      addComment(card, cards);
      return;
    }
    Matcher named = RECORD.matcher(value);
    String earlier = seen.putIfAbsent(named.matches() ? key + "." + named.group(1) : key, value);
    if (earlier != null) {
      // Readers take the first of two cards with one keyword.
      if (!earlier.equals(value)) {
        addComment(card, cards);
      }
    } else if (value.equals(field.group(1)) && card.startsWith(CardList.padded(key, 8) + "= ")) {
      cards.add(card);
    } else {
      String comment = field.group(2) == null ? "" : " " + field.group(2);
      String mended = CardList.padded(key, 8) + "= " + value;
      if (mended.length() > CardList.CARD_LENGTH) {
        addComment(card, cards);
      } else {
        cards.add(printable(mended + comment));
      }
    }
  }

  /** A value of the type that the standard gives its keyword, or empty if there is none. */
  private static String mend(String key, String value) {
    boolean quoted = value.startsWith("'");
    if (value.isEmpty()) {
      return value;
    }
    if (key.startsWith("DATE")) {
      String date = value.replaceFirst("(?<=\\d)Z", "").replaceFirst("(?<=-\\d\\d) (?=\\d)", "T");
      return DATE.matcher(date).matches() ? date : "";
    }
    if (TEXT_KEYWORD.matcher(key).matches()) {
      return quoted ? value : "'" + value + "'";
    }
    if (quoted && NUMERIC_KEYWORD.matcher(key).matches()) {
      Matcher number = QUOTED_NUMBER.matcher(value.replace("'J", "'").replace("'B", "'"));
      return number.matches() ? number.group(1).toUpperCase(Locale.ROOT) : "";
    }
    return quoted ? value : value.toUpperCase(Locale.ROOT);
  }

  private static void addComment(String card, List<String> cards) {
    CardText.wrap("COMMENT ", "COMMENT ", card.stripTrailing(), cards);
  }

  /** WCSAXES must precede the WCS, and must be there if that has more axes than the image. */
  private static List<String> withWcsAxesFirst(List<String> cards, int axisCount) {
    List<String> first = new ArrayList<>();
    List<String> rest = new ArrayList<>();
    int highest = 0;
    for (String card : cards) {
      (card.startsWith("WCSAXES") ? first : rest).add(card);
      Matcher wcs = WCS_AXIS.matcher(keyword(card));
      for (int group = 1; wcs.matches() && group <= wcs.groupCount(); group++) {
        highest =
            Math.max(highest, wcs.group(group) == null ? 0 : wcs.group(group).charAt(0) - '0');
      }
    }
    if (first.isEmpty() && highest > axisCount) {
      first.add(CardText.ofNumber("WCSAXES", Integer.toString(highest)));
    }
    first.addAll(rest);
    return first;
  }
}
