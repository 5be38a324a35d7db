package io.skytile.cli.cluster.doctor;

import io.skytile.formats.internal.io.Retries;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Submission;
import java.io.IOException;
import java.io.PrintStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The job of {@code doctor}: a task on each node, then a write. It prints a line for each finding,
 * and fails if one is a problem.
 *
 * @param submission null outside skytile's own master
 */
record Checkup(Configuration conf, Path folder, @Nullable Submission submission, PrintStream out)
    implements Job {
  /** A task goes to another executor while its node's is late, so it is sent several times. */
  private static final int ROUNDS = 8;

  private static final long ROUND_PAUSE_MILLIS = 5000;
  private static final int HOSTS_NAMED = 5;

  private record Answer(String host, List<Finding> findings) implements Serializable {}

  private List<String> nodes() {
    return submission == null
        ? List.of()
        : submission.cluster().nodes().keySet().stream()
            .sorted()
            .limit(submission.settings().number(Setting.MAX_EXECUTORS))
            .toList();
  }

  private static Footprint on(String host) {
    return new Footprint(1, Map.of(host, 1L));
  }

  @Override
  public Workload workload() {
    return new Workload(nodes().stream().map(Checkup::on).toList(), 1, 0, 0);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    List<Finding> findings = new ArrayList<>();
    if (submission != null) {
      findings.addAll(ClusterChecks.run(submission, conf));
    }
    findings.addAll(askNodes(engine));
    findings.add(StorageCheck.run(conf, folder, engine));
    for (Finding finding : findings) {
      String level = finding.level().name().toLowerCase(Locale.ROOT);
      out.printf("%-8s %-16s %s%n", level, finding.subject(), finding.text());
    }
    long problems = count(findings, Finding.Level.PROBLEM);
    long warnings = count(findings, Finding.Level.WARNING);
    if (problems > 0) {
      throw new IOException(
          "Some jobs would fail here. See the line%s marked 'problem'."
              .formatted(problems == 1 ? "" : "s"));
    }
    String summary = "Jobs can run here, with %d warning%s.";
    return Outcome.of(
        warnings == 0 ? "All is well." : summary.formatted(warnings, warnings == 1 ? "" : "s"),
        List.of());
  }

  private static long count(List<Finding> findings, Finding.Level level) {
    return findings.stream().filter(finding -> finding.level() == level).count();
  }

  private List<Finding> askNodes(TaskEngine engine) throws IOException {
    Map<String, List<Finding>> byHost = new TreeMap<>();
    List<String> silent = new ArrayList<>(nodes());
    for (int round = 0; round == 0 || (round < ROUNDS && !silent.isEmpty()); round++) {
      Retries.pause(round == 0 ? 0 : ROUND_PAUSE_MILLIS);
      List<Placed<String>> tasks =
          silent.isEmpty()
              ? engine.slots().stream()
                  .distinct()
                  .map(slot -> new Placed<>("", Footprint.EMPTY, slot))
                  .toList()
              : silent.stream().map(host -> new Placed<>("", on(host))).toList();
      engine.run(
          tasks,
          (unused, scope) -> new Answer(scope.slot().host(), NodeChecks.run(scope.localFolder())),
          (position, answer) -> byHost.put(answer.host(), answer.findings()));
      silent.removeAll(byHost.keySet());
    }
    List<Finding> findings = merged(byHost);
    if (submission != null) {
      String reached =
          "%d of %d checked".formatted(byHost.size(), submission.cluster().nodes().size());
      findings.add(
          0,
          silent.isEmpty()
              ? Finding.ok("nodes", reached)
              : Finding.warning(
                  "nodes",
                  "%s; no task ran on %s. Unless a line above tells of a failed executor, they are busy: raise --locality-wait."
                      .formatted(reached, named(silent))));
    }
    return findings;
  }

  /** One line for all hosts that agree, which names them unless all do. */
  static List<Finding> merged(Map<String, List<Finding>> byHost) {
    Map<String, Map<Finding, List<String>>> bySubject = new LinkedHashMap<>();
    byHost.forEach(
        (host, own) ->
            own.forEach(
                finding ->
                    bySubject
                        .computeIfAbsent(finding.subject(), first -> new LinkedHashMap<>())
                        .computeIfAbsent(finding, first -> new ArrayList<>())
                        .add(host)));
    List<Finding> lines = new ArrayList<>();
    for (Map<Finding, List<String>> answers : bySubject.values()) {
      answers.forEach(
          (finding, hosts) -> {
            String where = answers.size() == 1 ? "" : "on " + named(hosts) + ": ";
            lines.add(new Finding(finding.level(), finding.subject(), where + finding.text()));
          });
    }
    return lines;
  }

  private static String named(List<String> hosts) {
    int further = hosts.size() - HOSTS_NAMED;
    return further <= 0
        ? String.join(", ", hosts)
        : String.join(", ", hosts.subList(0, HOSTS_NAMED)) + " and " + further + " more";
  }
}
