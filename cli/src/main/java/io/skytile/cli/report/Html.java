package io.skytile.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.apache.commons.text.StringEscapeUtils;

/** Markup in which all that is passed in stays text. */
final class Html {
  /** A cell that is set like a number, and may be highlighted. */
  record Reading(String text, boolean marked) {}

  private Html() {}

  static String escape(String text) {
    return StringEscapeUtils.escapeHtml4(text);
  }

  static String paragraph(String text) {
    return "<p>" + escape(text) + "</p>\n";
  }

  /** Numbers are set to the right, as are the heads above them. */
  static String table(List<String> heads, List<List<Object>> rows) {
    StringBuilder html = new StringBuilder("<div class=\"rows\"><table>\n<thead><tr>");
    for (int column = 0; column < heads.size(); column++) {
      boolean numeric = !rows.isEmpty() && isNumeric(rows.get(0).get(column));
      html.append(numeric ? "<th class=\"number\">" : "<th>")
          .append(escape(heads.get(column)))
          .append("</th>");
    }
    html.append("</tr></thead>\n<tbody>\n");
    for (List<Object> row : rows) {
      html.append("<tr>");
      for (Object cell : row) {
        html.append(isNumeric(cell) ? "<td class=\"number\">" : "<td>").append(content(cell));
        html.append("</td>");
      }
      html.append("</tr>\n");
    }
    return html.append("</tbody></table></div>\n").toString();
  }

  private static boolean isNumeric(Object cell) {
    return cell instanceof Number || cell instanceof Reading;
  }

  private static String content(Object cell) {
    if (cell instanceof Reading reading) {
      return reading.marked()
          ? "<mark>" + escape(reading.text()) + "</mark>"
          : escape(reading.text());
    }
    return cell instanceof Number number ? number(number) : escape(cell.toString());
  }

  /** Whole numbers in full, others with about three digits. */
  static String number(Number number) {
    double value = number.doubleValue();
    if (!Double.isFinite(value)) {
      return number.toString();
    }
    if (value == Math.rint(value) || Math.abs(value) >= 100) {
      return Long.toString(Math.round(value));
    }
    return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
