package io.skytile.solvers.internal.ops.align;

import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Metadata;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What aligning one image found.
 *
 * @param cards the WCS, the flux scale and the figures of the fit
 * @param detected how many stars the image has
 * @param stars how many of them the fit used
 * @param residual their weighted rms distance from the fit, in pixels
 * @param fluxScale NaN if the reference has no brightnesses
 * @param zeroPoint NaN if it has no magnitudes
 * @param doubts phrases that the user should read
 */
public record Solution(
    List<String> cards,
    int detected,
    int stars,
    double residual,
    double fluxScale,
    double zeroPoint,
    List<String> doubts)
    implements Serializable {
  /** The card with the magnitude of one unit of the image's flux. */
  public static final String ZERO_POINT_KEY = "MAGZERO";

  public static final String FLUX_SCALE_KEY = "FLXSCALE";

  private static final String FINDING = "align";
  private static final int FIGURES = 7;

  /** Keys of an earlier WCS that the new cards do not replace by themselves. */
  private static final Pattern OUTDATED =
      Pattern.compile(
          "P[VS][12]_\\d+|PROJP\\d|CUNIT[12]|CRDER[12]|CSYER[12]|LONG?POLE|LATPOLE|RADEC?SYS"
              + "|RELGRID|WCSNAME|AST[IR]RMS[12]");

  /** An image's metadata with this solution in place of any other. */
  Metadata applyTo(Metadata own) {
    List<String> kept =
        own.cards().stream()
            .filter(card -> !OUTDATED.matcher(Cards.keyOf(card)).matches())
            .toList();
    Map<String, String> items = new LinkedHashMap<>(own.items());
    items.keySet().removeIf(name -> name.startsWith(Metadata.WCS_TABLE_ITEM));
    return HeadFile.override(own.withCards(kept).withItems(items), cards);
  }

  /**
   * The cards for a .head file. That cannot remove a key, so it gives the PV terms of the image's
   * own header the values that do nothing.
   */
  public List<String> cardsOver(Metadata own) {
    Cards given = Cards.of(cards);
    Set<String> stale = new TreeSet<>(Cards.of(own.cards()).keys());
    stale.removeIf(key -> !key.matches("PV[12]_\\d+"));
    if (stale.isEmpty() || given.text("RADESYS").isEmpty()) {
      return cards;
    }
    stale.addAll(List.of("PV1_1", "PV2_1"));
    stale.removeAll(given.keys());
    List<String> all = new ArrayList<>(cards);
    all.replaceAll(card -> card.startsWith("CTYPE") ? card.replace("TAN", "TPV") : card);
    stale.forEach(key -> all.add(WcsFit.number(key, key.endsWith("_1") ? 1 : 0)));
    return all;
  }

  /** The figures and doubts as one line, which a ledger can keep. */
  public String finding(int hdu) {
    return Stream.concat(
            Stream.of(FINDING, hdu, detected, stars, residual, fluxScale, zeroPoint),
            doubts.stream())
        .map(String::valueOf)
        .collect(Collectors.joining("\t"));
  }

  /** The HDU and the solution, without its cards, if a line is such a finding. */
  public static Optional<Map.Entry<Integer, Solution>> ofFinding(String line) {
    List<String> parts = List.of(line.split("\t", -1));
    if (!parts.get(0).equals(FINDING)) {
      return Optional.empty();
    }
    return Optional.of(
        Map.entry(
            Integer.valueOf(parts.get(1)),
            new Solution(
                List.of(),
                Integer.parseInt(parts.get(2)),
                Integer.parseInt(parts.get(3)),
                Double.parseDouble(parts.get(4)),
                Double.parseDouble(parts.get(5)),
                Double.parseDouble(parts.get(6)),
                parts.subList(FIGURES, parts.size()))));
  }
}
