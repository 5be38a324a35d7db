package io.skytile.yarn.internal.master;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** The page behind the tracking URL. It has no script and no form, and all its text is escaped. */
public record StatusPage(String title, String command, JobStatus job, Fleet fleet) {
  private static final int SKIPPED_SHOWN = 500;

  private static final String TEMPLATE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta http-equiv="refresh" content="5">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>%1$s</title>
      <style>
      :root { color-scheme: light dark }
      body { font: 15px/1.5 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }
      h1 { font-size: 1.4em } h2 { font-size: 1.1em; margin: 1.6em 0 .4em }
      code, td { white-space: pre-wrap; overflow-wrap: break-word }
      progress { width: 24em; max-width: 70%% }
      table { border-collapse: collapse; width: 100%% }
      th, td { text-align: left; padding: .25em 1em .25em 0; border-bottom: 1px solid #8884 }
      </style>
      </head>
      <body>
      <h1>%1$s</h1>
      <p><code id="command">%2$s</code></p>
      <h2>Progress</h2>
      <p id="progress"><progress max="100" value="%3$d"></progress> %3$d%%</p>
      <h2>Locality</h2>
      <p id="locality">%4$s</p>
      <h2>Executors</h2>
      %5$s
      <h2>Skipped files</h2>
      %6$s
      <p>For programs: <a href="metrics.json">JSON</a>, <a href="metrics">Prometheus</a></p>
      </body>
      </html>
      """;

  public String html() {
    return String.format(
        Locale.ROOT,
        TEMPLATE,
        escape(title),
        escape(command),
        (int) (100 * job.share()),
        locality(),
        executors(),
        skipped());
  }

  private String locality() {
    if (job.tasks() == 0) {
      return "No task has finished yet.";
    }
    return String.format(
        Locale.ROOT,
        "%d of %d tasks ran on a host of their data. Of %.1f MB read, %.1f MB came from other hosts.",
        job.nodeLocalTasks(),
        job.tasks(),
        job.bytesRead() / 1e6,
        job.remoteBytesRead() / 1e6);
  }

  private String executors() {
    List<List<String>> rows =
        fleet.executors().stream()
            .sorted(Comparator.comparing(Fleet.Executor::host))
            .map(e -> List.of(e.host(), e.id(), Long.toString(e.tasks()), e.state(), e.container()))
            .toList();
    String html = table("executors", List.of("Host", "Id", "Tasks", "State", "Container"), rows);
    if (fleet.requested() > 0) {
      html += "<p>Waiting for YARN to grant " + fleet.requested() + " more.</p>";
    }
    if (!fleet.avoidedHosts().isEmpty()) {
      html +=
          "<p>Avoided after failures: " + escape(String.join(", ", fleet.avoidedHosts())) + "</p>";
    }
    return html;
  }

  private String skipped() {
    List<List<String>> rows =
        job.skipped().stream().limit(SKIPPED_SHOWN).map(s -> List.of(s.file(), s.cause())).toList();
    int hidden = job.skipped().size() - rows.size();
    return table("skipped", List.of("File", "Cause"), rows)
        + (hidden > 0 ? "<p>And " + hidden + " more, which the job will name at its end.</p>" : "");
  }

  private static String table(String id, List<String> heads, List<List<String>> rows) {
    if (rows.isEmpty()) {
      return "<p id=\"" + id + "\">None so far.</p>";
    }
    return "<table id=\"%s\">\n%s%s</table>"
        .formatted(
            id,
            row("th", heads),
            rows.stream().map(cells -> row("td", cells)).collect(Collectors.joining()));
  }

  private static String row(String tag, List<String> cells) {
    return cells.stream()
        .map(cell -> "<" + tag + ">" + escape(cell) + "</" + tag + ">")
        .collect(Collectors.joining("", "<tr>", "</tr>\n"));
  }

  private static String escape(String text) {
    return StringEscapeUtils.escapeHtml4(text);
  }
}
