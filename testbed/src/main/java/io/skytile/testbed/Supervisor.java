package io.skytile.testbed;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Starts and stops the process that holds a testbed's daemons. */
final class Supervisor {
  private static final Duration START_LIMIT = Duration.ofMinutes(10);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(60);
  private static final long POLL_MILLIS = 100;

  private final Layout layout;

  Supervisor(Layout layout) {
    this.layout = layout;
  }

  /** Returns once the cluster takes jobs. Files stored by an earlier start are kept. */
  void start(Settings settings) throws IOException, InterruptedException {
    claimFolder();
    checkSameKind(settings);
    Files.copy(ownJar(), layout.jar(), StandardCopyOption.REPLACE_EXISTING);
    SiteFiles site = new SiteFiles(layout, settings);
    site.write();
    new Scripts(layout, settings).write();

    Process daemons = launch(settings);
    Files.writeString(layout.pid(), daemons.pid() + "\n");
    Instant limit = Instant.now().plus(START_LIMIT);
    while (!Files.exists(layout.ready())) {
      if (!daemons.isAlive() || Instant.now().isAfter(limit)) {
        String cause = daemons.isAlive() ? "it took too long" : failure();
        daemons.destroyForcibly();
        throw new IOException("The testbed did not start: " + cause + ". See " + layout.log());
      }
      Thread.sleep(POLL_MILLIS);
    }
    System.out.print(site.summary());
  }

  /** Ends the daemons and every container, also those that outlived crashed daemons. */
  void stop() throws IOException, InterruptedException {
    if (!layout.isTestbed()) {
      throw new IOException(layout.root() + " is not a testbed. Name the folder given to start.");
    }
    Instant limit = Instant.now().plus(STOP_LIMIT);
    // HDFS logs each change before it answers, so nothing is lost by a kill.
    for (List<ProcessHandle> left = processes(); !left.isEmpty(); left = processes()) {
      if (Instant.now().isAfter(limit)) {
        throw new IOException("These processes of the testbed did not end: " + left);
      }
      left.forEach(ProcessHandle::destroyForcibly);
      Thread.sleep(POLL_MILLIS);
    }
    Files.deleteIfExists(layout.pid());
    Files.deleteIfExists(layout.ready());
  }

  private void claimFolder() throws IOException, InterruptedException {
    if (daemons().isPresent()) {
      throw new IOException(
          "A testbed already runs in " + layout.root() + ". Stop it, or choose another folder.");
    }
    if (layout.isTestbed()) {
      stop();
    } else {
      for (String entry : Layout.ENTRIES) {
        if (Files.exists(layout.root().resolve(entry))) {
          throw new IOException(
              "%s holds a '%s' that is not a testbed's. Choose an empty folder."
                  .formatted(layout.root(), entry));
        }
      }
    }
    try {
      for (Path folder : List.of(layout.bin(), layout.conf(), layout.run())) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw new IOException("Cannot write to " + layout.root() + ". Choose another folder.", e);
    }
    Files.createDirectories(layout.log().getParent());
    Files.writeString(layout.marker(), "version 1\n");
    Files.deleteIfExists(layout.failure());
  }

  /** A single NameNode and a pair keep their files apart, and DataNodes serve only one of them. */
  private void checkSameKind(Settings settings) throws IOException {
    boolean wasSingle = Files.exists(layout.nameNode().resolve("current"));
    if (Files.exists(layout.nameNode()) && wasSingle == settings.standby()) {
      throw new IOException(
          "The testbed in %s was made %s --ha. Start it so again, or choose another folder."
              .formatted(layout.root(), wasSingle ? "without" : "with"));
    }
  }

  private Process launch(Settings settings) throws IOException {
    List<String> command = new ArrayList<>();
    if (Files.isExecutable(Path.of("/usr/bin/setsid"))) {
      // In a session of its own, a later Ctrl-C in this terminal leaves the daemons alone.
      command.add("/usr/bin/setsid");
    }
    command.add(Scripts.JAVA.toString());
    command.add("-Dskytile.testbed=" + layout.root());
    command.addAll(Scripts.QUICK_START);
    command.addAll(List.of("-Xmx1g", "--add-opens=java.base/java.lang=ALL-UNNAMED"));
    command.add("-Dhadoop.root.logger=INFO");
    command.addAll(layout.networkFlags(settings.secure()));
    command.add("-cp");
    command.add(layout.conf() + ":" + layout.jar() + ":" + settings.hadoopJars().resolve("*"));
    command.addAll(List.of(Daemons.class.getName(), layout.root().toString()));
    command.add(Integer.toString(settings.nodes().size()));
    command.add(Boolean.toString(settings.yarn()));
    command.add(Boolean.toString(settings.keyServer()));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(layout.root().toFile())
            .redirectInput(new File("/dev/null"))
            .redirectErrorStream(true)
            .redirectOutput(layout.log().toFile());
    // Containers inherit these two.
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("HADOOP_CONF_DIR", layout.conf().toString());
    builder.environment().remove("HADOOP_USER_NAME");
    return builder.start();
  }

  private String failure() throws IOException {
    return Files.exists(layout.failure()) ? Files.readString(layout.failure()) : "its JVM ended";
  }

  private Optional<ProcessHandle> daemons() throws IOException {
    if (!Files.exists(layout.pid())) {
      return Optional.empty();
    }
    // The number may have passed to another process since.
    String mark = "-Dskytile.testbed=" + layout.root() + " ";
    return ProcessHandle.of(Long.parseLong(Files.readString(layout.pid()).strip()))
        .filter(process -> process.info().commandLine().orElse("").contains(mark));
  }

  private List<ProcessHandle> processes() throws IOException {
    Stream<ProcessHandle> family =
        daemons().stream().flatMap(head -> Stream.concat(Stream.of(head), head.descendants()));
    Path nodes = layout.root().toRealPath().resolve(layout.nodes().getFileName());
    Stream<ProcessHandle> orphans =
        ProcessHandle.allProcesses().filter(process -> isContainer(process, nodes));
    return Stream.concat(family, orphans).distinct().toList();
  }

  private static boolean isContainer(ProcessHandle process, Path nodes) {
    try {
      Path folder = Files.readSymbolicLink(Path.of("/proc/" + process.pid() + "/cwd"));
      return folder.startsWith(nodes) && folder.toString().contains("/appcache/application_");
    } catch (IOException goneOrForeign) {
      return false;
    }
  }

  private static Path ownJar() throws IOException {
    try {
      return Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }
}
