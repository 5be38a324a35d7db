package io.skytile.solvers.internal.plot;

import java.awt.BasicStroke;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.util.Locale;
import java.util.Map;

/** Capitals and digits drawn as strokes, since cluster nodes often have no fonts at all. */
final class Lettering {
  private static final double UNIT = 1.6;
  private static final double ADVANCE = 6 * UNIT;

  /** Strokes are separated by spaces; a point is two digits, x from 0 to 4 and y, upward, to 6. */
  private static final Map<Character, String> GLYPHS =
      Map.ofEntries(
          Map.entry('0', "100105163645413010"),
          Map.entry('1', "152620 1030"),
          Map.entry('2', "05163645440040"),
          Map.entry('3', "05163645443323 334241301001"),
          Map.entry('4', "30360242"),
          Map.entry('5', "460603344341301001"),
          Map.entry('6', "4536160501103041433403"),
          Map.entry('7', "064610"),
          Map.entry('8', "13040516364544331302011030414233"),
          Map.entry('9', "0110304145361605041343"),
          Map.entry('A', "002640 1232"),
          Map.entry('B', "00063645443303 3342413000"),
          Map.entry('C', "4536160501103041"),
          Map.entry('D', "00063645413000"),
          Map.entry('E', "46060040 0333"),
          Map.entry('F', "460600 0333"),
          Map.entry('G', "45361605011030414323"),
          Map.entry('H', "0006 4046 0343"),
          Map.entry('I', "1636 2620 1030"),
          Map.entry('J', "4641301001"),
          Map.entry('K', "0006 4602 1340"),
          Map.entry('L', "060040"),
          Map.entry('M', "0006224640"),
          Map.entry('N', "00064046"),
          Map.entry('O', "100105163645413010"),
          Map.entry('P', "00063645443303"),
          Map.entry('Q', "100105163645413010 2240"),
          Map.entry('R', "00063645443303 2340"),
          Map.entry('S', "453616050413334241301001"),
          Map.entry('T', "0646 2620"),
          Map.entry('U', "060110304146"),
          Map.entry('V', "062046"),
          Map.entry('W', "0610243046"),
          Map.entry('X', "0046 0640"),
          Map.entry('Y', "062346 2320"),
          Map.entry('Z', "06460040"),
          Map.entry('.', "2020"),
          Map.entry(',', "2110"),
          Map.entry('-', "1343"),
          Map.entry('+', "0343 2125"),
          Map.entry('(', "36242230"),
          Map.entry(')', "16242210"),
          Map.entry('/', "1036"),
          Map.entry(':', "2121 2424"),
          Map.entry('=', "0242 0444"),
          Map.entry('%', "0046 0515 3141"));

  private Lettering() {}

  static double width(String text) {
    return text.length() * ADVANCE - 2 * UNIT;
  }

  /**
   * Draws a line of text whose middle height is at {@code y}.
   *
   * @param anchor the part of its width that lies left of {@code x}
   */
  static void draw(Graphics2D graphics, String text, double x, double y, double anchor) {
    Path2D path = new Path2D.Double();
    double left = x - anchor * width(text);
    for (char letter : text.toUpperCase(Locale.ROOT).toCharArray()) {
      for (String stroke : GLYPHS.getOrDefault(letter, "").split(" ", -1)) {
        for (int i = 0; i < stroke.length(); i += 2) {
          double px = left + (stroke.charAt(i) - '0') * UNIT;
          double py = y + ('3' - stroke.charAt(i + 1)) * UNIT;
          if (i == 0) {
            path.moveTo(px, py);
          } else {
            path.lineTo(px, py);
          }
        }
      }
      left += ADVANCE;
    }
    graphics.setStroke(new BasicStroke(1.25f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    graphics.draw(path);
  }
}
