package io.skytile.benchmarks.harness;

import java.util.Locale;

/** Prints results as Markdown, a row at a time: our time, a peer's, their ratio and the target. */
public final class Table {
  public Table() {
    System.out.println("| case | skytile | peer | peer's time | ratio | target |");
    System.out.println("|---|--:|---|--:|--:|---|");
  }

  /** A row whose target is the least wanted ratio of the peer's time to ours; NaN for none. */
  public void row(String name, Timing ours, String peer, Timing theirs, double target) {
    double ratio = theirs.median() / ours.median();
    String verdict =
        Double.isNaN(target)
            ? ""
            : String.format(Locale.ROOT, "%.2fx: %s", target, ratio >= target ? "met" : "MISSED");
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %s | %.2fx | %s |%n",
        name,
        ours,
        peer,
        theirs,
        ratio,
        verdict);
  }
}
