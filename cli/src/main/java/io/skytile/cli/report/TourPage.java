package io.skytile.cli.report;

import java.io.IOException;
import java.util.Base64;
import java.util.List;

/** A page in the reports' style that follows some commands, with what they printed and drew. */
public final class TourPage {
  private final StringBuilder html = new StringBuilder();

  public TourPage(String title, String introduction) throws IOException {
    html.append(ReportPage.head()).append("<body class=\"tour\">\n<h1>");
    html.append(Html.escape(title)).append("</h1>\n").append(Html.paragraph(introduction));
  }

  public void section(String title, String text) {
    html.append("<h2>").append(Html.escape(title)).append("</h2>\n").append(Html.paragraph(text));
  }

  public void command(String typed, String printed) {
    html.append("<pre><b>").append(Html.escape(typed)).append("</b>\n");
    html.append(Html.escape(printed)).append("</pre>\n");
  }

  public void warning(String text) {
    html.append("<p class=\"alert\">").append(Html.escape(text)).append("</p>\n");
  }

  public void picture(String name, byte[] png) {
    html.append(
        "<figure><img src=\"data:image/png;base64,%s\" alt=\"%s\"><figcaption>%<s</figcaption></figure>"
            .formatted(Base64.getEncoder().encodeToString(png), Html.escape(name)));
  }

  public void table(List<String> heads, List<List<Object>> rows) {
    html.append(Html.table(heads, rows));
  }

  public String html() {
    return html + "</body>\n</html>\n";
  }
}
