package io.skytile.cli.cluster;

import io.skytile.solvers.internal.Listing;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.Size;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Prints a plan.
 *
 * @param hosts one for each executor that is asked for by host
 */
record PlanPrinter(
    List<PlannedSplit> splits, ExecutorPlan executors, List<String> hosts, Size master) {
  private static final int SPLITS_SHOWN = 100;

  void print(PrintStream out, boolean all) {
    Set<String> used = Set.copyOf(hosts);
    int shown = all ? splits.size() : Math.min(SPLITS_SHOWN, splits.size());
    String row = "%6s %14s %14s  %-20s %s%n";
    out.printf(row, "split", "bytes", "remote bytes", "hosts", "input");
    for (int i = 0; i < shown; i++) {
      PlannedSplit split = splits.get(i);
      String where = split.core().hosts().isEmpty() ? "-" : String.join(",", split.core().hosts());
      out.printf(row, i, split.read().bytes(), split.remoteBytes(used), where, split.input());
    }
    if (shown < splits.size()) {
      out.println("and " + (splits.size() - shown) + " more, which --all lists");
    }
    printHosts(out);

    long bytes = splits.stream().mapToLong(split -> split.read().bytes()).sum();
    long remote = splits.stream().mapToLong(split -> split.remoteBytes(used)).sum();
    out.printf(
        Locale.ROOT,
        "%nsplits: %d%nbytes to read: %d%nexpected remote bytes: %d (%.1f%%)%n",
        splits.size(),
        bytes,
        remote,
        100.0 * remote / Math.max(1, bytes));
    out.printf(
        Locale.ROOT,
        "containers: 1 master of %s; %s of %s, %d on a named host%n",
        master,
        Listing.counted(executors.count(), "executor"),
        executors.container(),
        hosts.size());
  }

  private void printHosts(PrintStream out) {
    Map<String, Long> held = new TreeMap<>();
    for (PlannedSplit split : splits) {
      split.core().bytesByHost().forEach((host, bytes) -> held.merge(host, bytes, Long::sum));
    }
    if (!held.isEmpty()) {
      String row = "%-20s %14s %10s%n";
      out.printf("%n" + row, "host", "bytes held", "executors");
      Map<String, Integer> placed = new HashMap<>();
      hosts.forEach(host -> placed.merge(host, 1, Integer::sum));
      held.forEach((host, bytes) -> out.printf(row, host, bytes, placed.getOrDefault(host, 0)));
    }
  }
}
