package io.skytile.yarn.internal.master;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The status page's figures for programs. The names are public: add to them, never rename one. */
record Counters(String application, int attempt, JobStatus job, Fleet fleet) {
  /** One figure, with its key in JSON and its name in Prometheus, less the prefix. */
  private record Figure(String key, String name, String help, Number value) {}

  private List<Figure> figures() {
    return List.of(
        new Figure("attempt", "attempt", "Which master of the application this is.", attempt),
        new Figure("progress", "progress_ratio", "How far the job is, from 0 to 1.", job.share()),
        new Figure("tasks", "tasks_total", "Finished tasks that read from files.", job.tasks()),
        new Figure(
            "nodeLocalTasks",
            "node_local_tasks_total",
            "Those that ran on a host of their data.",
            job.nodeLocalTasks()),
        new Figure("bytesRead", "read_bytes_total", "Bytes that they read.", job.bytesRead()),
        new Figure(
            "remoteBytesRead",
            "remote_read_bytes_total",
            "Bytes that they read from other hosts.",
            job.remoteBytesRead()),
        new Figure(
            "skippedFiles", "skipped_files_total", "Bad inputs left out.", job.skipped().size()),
        new Figure("executorsRunning", "executors_running", "Executors at work.", count("running")),
        new Figure(
            "executorsStarting",
            "executors_starting",
            "Executors that have a container and have not registered.",
            count("starting")),
        new Figure(
            "executorsRequested",
            "executors_requested",
            "Containers asked for and not yet granted.",
            fleet.requested()),
        new Figure(
            "avoidedHosts",
            "avoided_hosts",
            "Hosts on which executors keep failing.",
            fleet.avoidedHosts().size()));
  }

  private long count(String state) {
    return fleet.executors().stream().filter(executor -> executor.state().equals(state)).count();
  }

  String json() throws JsonProcessingException {
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("applicationId", application);
    figures().forEach(figure -> all.put(figure.key(), figure.value()));
    all.put("executors", fleet.executors());
    return new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(all) + "\n";
  }

  /** The text format, version 0.0.4. The only label is YARN's id, which needs no escaping. */
  String prometheus() {
    StringBuilder text = new StringBuilder();
    for (Figure figure : figures()) {
      String name = "skytile_" + figure.name();
      text.append("# HELP %s %s\n".formatted(name, figure.help()))
          .append("# TYPE %s %s\n".formatted(name, name.endsWith("_total") ? "counter" : "gauge"))
          .append("%s{application=\"%s\"} %s\n".formatted(name, application, figure.value()));
    }
    return text.toString();
  }
}
