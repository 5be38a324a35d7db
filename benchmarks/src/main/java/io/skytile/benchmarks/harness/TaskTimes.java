package io.skytile.benchmarks.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * When a run on the testbed worked, in seconds. Spark's own event log tells, which the driver can
 * write here as the testbed is this machine.
 *
 * @param startUp from the command to the start of the first task
 * @param work from then to the end of the last task
 */
public record TaskTimes(double startUp, double work) {
  private static final ObjectMapper JSON = new ObjectMapper();

  public static TaskTimes of(Scratch scratch, List<Object> command) throws Exception {
    Path folder = Files.createTempDirectory(scratch.folder(), "events");
    List<String> logging =
        Stream.of(
                "enabled=true", "compress=false", "rolling.enabled=false", "dir=" + folder.toUri())
            .map("-Dspark.eventLog."::concat)
            .toList();
    long start = System.currentTimeMillis();
    Commands.run(command, logging);
    long first = Long.MAX_VALUE;
    long last = 0;
    try (Stream<Path> logs = Files.list(folder)) {
      Path log = logs.filter(file -> !file.toString().endsWith(".crc")).findFirst().orElseThrow();
      for (String line : Files.readAllLines(log)) {
        if (line.contains("SparkListenerTaskEnd")) {
          JsonNode task = JSON.readTree(line).get("Task Info");
          first = Math.min(first, task.get("Launch Time").asLong());
          last = Math.max(last, task.get("Finish Time").asLong());
        }
      }
    }
    if (last == 0) {
      throw new IOException("No task ran in " + command);
    }
    return new TaskTimes((first - start) / 1e3, (last - first) / 1e3);
  }
}
