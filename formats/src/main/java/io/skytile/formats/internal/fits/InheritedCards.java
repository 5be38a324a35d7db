package io.skytile.formats.internal.fits;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What an extension takes from the primary header of its file. */
public final class InheritedCards {
  /** Keys that tell of their own HDU alone. */
  private static final Pattern OWN =
      Pattern.compile(
          "SIMPLE|XTENSION|BITPIX|NAXIS\\d*|N?EXTEND|[PG]COUNT|GROUPS|BLOCKED|BSCALE|BZERO|BLANK"
              + "|CHECKSUM|DATASUM|DATAM(IN|AX)|EXT(NAME|VER|LEVEL|TYPE)|HDUNAME|DES_EXT|INHERIT|SKYPLANE");

  private static final Pattern TIME =
      Pattern.compile(
          "(DATE|MJD|JD|TIME|UTC?)[-_]?(OBS|BEG|END|AVG|MID)|M?JD|UTC?|UTSTART|EXP(START|MID|END)");
  private static final Pattern DURATION = Pattern.compile("EXPTIME|E?XPOSURE|DARKTIME");

  /** Keys that hold for a whole exposure, whatever INHERIT says. */
  private static final Pattern EXPOSURE =
      Pattern.compile(
          TIME + "|" + DURATION + "|TIMESYS|FILTER\\d?|FILTNAM[E\\d]?|OBSTYPE|IMAGETYP|AIRMASS");

  /** There are several ways to write the matrix of a WCS, and they do not mix. */
  private static final Pattern MATRIX = Pattern.compile("(CD|PC)\\d_\\d|(CDELT|CROTA)\\d");

  /** Keys that would change what an image's pixels or coordinates mean. */
  private static final Pattern MEANING =
      Pattern.compile(
          MATRIX
              + "|(CTYPE|CUNIT|CRVAL|CRPIX)\\d|PV\\d_\\d+|RADEC?SYS|EQUINOX|EPOCH|(LON|LAT)POLE"
              + "|BUNIT|E?GAIN|SATURATE");

  private final Cards primary;

  /** Each card with those that continue it. */
  private final Map<String, List<String>> byKey = new LinkedHashMap<>();

  private final List<String> ofExposure;

  public InheritedCards(List<String> primaryCards) {
    primary = Cards.of(primaryCards);
    List<String> open = null;
    for (String card : primaryCards) {
      String key = Cards.keyOf(card);
      if (open != null && card.startsWith("CONTINUE")) {
        open.add(card);
      } else if (key.isEmpty() || OWN.matcher(key).matches() || byKey.containsKey(key)) {
        open = null;
      } else {
        open = new ArrayList<>(List.of(card));
        byKey.put(key, open);
      }
    }
    ofExposure = byKey.keySet().stream().filter(EXPOSURE.asMatchPredicate()).toList();
  }

  /**
   * An extension's cards, then those that it inherits: all under INHERIT = T, else the exposure's.
   */
  List<String> after(List<String> extension) {
    if (byKey.isEmpty()) {
      return extension;
    }
    Cards own = Cards.of(extension);
    return joined(extension, own, own.isTrue("INHERIT") ? byKey.keySet() : ofExposure);
  }

  /** The cards of an extension that takes the primary's place, and keeps its own meaning. */
  public List<String> mergedInto(List<String> extension) {
    List<String> harmless =
        byKey.keySet().stream().filter(MEANING.asMatchPredicate().negate()).toList();
    return joined(extension, Cards.of(extension), harmless);
  }

  private List<String> joined(List<String> extension, Cards own, Collection<String> offered) {
    List<Pattern> overridden = new ArrayList<>();
    for (Pattern group : List.of(TIME, DURATION)) {
      // An extension with a time of its own must not get the primary's under another key.
      if (ofExposure.stream().anyMatch(key -> differs(own, key) && group.matcher(key).matches())) {
        overridden.add(group);
      }
    }
    if (own.keys().stream().anyMatch(MATRIX.asMatchPredicate())) {
      overridden.add(MATRIX);
    }
    List<String> cards = new ArrayList<>(extension);
    for (String key : offered) {
      if (!own.keys().contains(key)
          && overridden.stream().noneMatch(group -> group.matcher(key).matches())) {
        cards.addAll(byKey.getOrDefault(key, List.of()));
      }
    }
    return cards;
  }

  private boolean differs(Cards own, String key) {
    return own.keys().contains(key) && !own.text(key).equals(primary.text(key));
  }
}
