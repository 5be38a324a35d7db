package io.skytile.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The JVM of one container on a test's own testbed. Pausing one holds its job at a known point. */
record Container(ProcessHandle process, String commandLine, String node, Path logFile) {
  private static final Pattern FOLDER =
      Pattern.compile("tmpdir=(\\S+/(node\\d+))/local/\\S+/(application_[\\d_]+/container_\\w+)/");

  static List<Container> of(Testbed testbed, String application) throws IOException {
    List<Container> containers = new ArrayList<>();
    for (ProcessHandle process : testbed.daemons().descendants().toList()) {
      String line = process.info().commandLine().orElse("");
      Matcher folder = FOLDER.matcher(line);
      boolean jvm = process.info().command().orElse("").endsWith("/java");
      if (jvm && folder.find() && folder.group(3).startsWith(application)) {
        Path log = Path.of(folder.group(1), "logs", folder.group(3), "stderr");
        containers.add(new Container(process, line, folder.group(2), log));
      }
    }
    return containers;
  }

  /** Waits for a container of the client's application. */
  static Container await(Testbed testbed, Command client, Predicate<Container> wanted)
      throws Exception {
    String application = client.applicationId();
    return Command.await(
        "a container of " + application,
        () -> {
          assertThat(client.process().isAlive()).as("ended early:%n%s", client.err()).isTrue();
          return of(testbed, application).stream().filter(wanted).findFirst();
        });
  }

  boolean isMaster() {
    return commandLine.contains("YarnMasterMain");
  }

  boolean isExecutorOn(String host) {
    return !isMaster() && node.equals(host);
  }

  boolean hasStartedTasks() {
    return !isMaster() && log().contains("Running task");
  }

  String log() {
    try {
      return Files.readString(logFile);
    } catch (IOException notThereYet) {
      return "";
    }
  }

  Container pause() throws Exception {
    signal(process, "STOP");
    return this;
  }

  void resume() throws Exception {
    signal(process, "CONT");
  }

  void kill() {
    process.destroyForcibly();
  }

  static void signal(ProcessHandle process, String name) throws Exception {
    if (process.isAlive()) {
      new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor();
    }
  }
}
