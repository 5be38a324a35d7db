package io.skytile.yarn.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.api.records.LocalResource;

/**
 * A JVM to start in a container.
 *
 * @param options the JVM's options; the user's own follow them, and so win
 * @param userOptions the key that holds the user's own
 * @param program the main class and its arguments
 */
public record JvmLaunch(
    int heapMb, List<String> options, Setting userOptions, List<String> program) {
  /** Names in a container's folder. */
  public static final String RUNTIME = "runtime";

  public static final String JAVA = "java";

  /** Each holds all settings, as Hadoop reads more of its defaults between one and the next. */
  public static final List<String> SITES =
      List.of("core-site.xml", "hdfs-site.xml", "mapred-site.xml", "yarn-site.xml");

  /** In jvm.options, which is also the launcher's, this begins the part for containers. */
  private static final String SHARED_PART = "# Containers on YARN";

  private static final List<String> CONTAINER_OPTIONS =
      List.of("-Dfile.encoding=UTF-8", "-Djava.io.tmpdir={{PWD}}/tmp", "-Dskytile.log.level=info");

  /** The container sees these files and none of the cluster's own jars. */
  public ContainerLaunchContext toContext(
      Settings settings, Map<String, ShippedFile> files, Credentials credentials)
      throws IOException {
    Map<String, LocalResource> resources = new HashMap<>();
    files.forEach((name, file) -> resources.put(name, file.toResource()));

    Map<String, String> environment = new HashMap<>();
    String classPath = "{{PWD}}:{{PWD}}/" + RUNTIME + "/*";
    if (settings.has(Setting.CLASSPATH)) {
      classPath += ":" + settings.text(Setting.CLASSPATH);
    }
    environment.put("CLASSPATH", classPath);
    environment.put("HADOOP_CONF_DIR", "{{PWD}}");
    environment.put("LC_ALL", "C.UTF-8");

    DataOutputBuffer tokens = new DataOutputBuffer();
    credentials.writeTokenStorageToStream(tokens);
    return ContainerLaunchContext.newInstance(
        resources,
        environment,
        List.of(command(settings)),
        null,
        ByteBuffer.wrap(tokens.getData(), 0, tokens.getLength()),
        null);
  }

  String command(Settings settings) {
    List<String> words = new ArrayList<>(sharedOptions());
    words.addAll(CONTAINER_OPTIONS);
    words.add("-Xmx" + heapMb + "m");
    words.addAll(options);
    if (settings.has(userOptions)) {
      words.addAll(List.of(settings.text(userOptions).strip().split("\\s+")));
    }
    words.addAll(program);
    return words.stream()
        .map(JvmLaunch::quote)
        .collect(
            Collectors.joining(
                " ", "exec " + java(settings) + " ", " 1><LOG_DIR>/stdout 2><LOG_DIR>/stderr"));
  }

  private static List<String> sharedOptions() {
    try (InputStream file = JvmLaunch.class.getResourceAsStream("jvm.options")) {
      return new String(Objects.requireNonNull(file).readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .dropWhile(line -> !line.startsWith(SHARED_PART))
          .filter(line -> line.startsWith("-"))
          .toList();
    } catch (IOException damagedJar) {
      throw new UncheckedIOException(damagedJar);
    }
  }

  private static String java(Settings settings) {
    if (settings.has(Setting.JAVA_ARCHIVE)) {
      // An archive may or may not have a top folder.
      return "$(ls -d %s/bin/java %s/*/bin/java 2>/dev/null | head -n 1)".formatted(JAVA, JAVA);
    }
    String home = settings.text(Setting.JAVA_HOME);
    return quote((home.isEmpty() ? "{{JAVA_HOME}}" : home) + "/bin/java");
  }

  /** YARN pastes the command into {@code bash -c "..."}, so two shells read each word. */
  private static String quote(String word) {
    String forInnerShell = "'" + word.replace("'", "'\\''") + "'";
    return forInnerShell.replaceAll("[\\\\\"$`]", "\\\\$0");
  }
}
