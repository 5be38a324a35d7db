package io.skytile.cli.run;

import io.skytile.yarn.internal.Setting;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a run on YARN. Each stands for a key of conf/skytile-yarn.properties. */
@SameResults
public final class ClusterOptions {
  public static final String HEADING = "%nOn YARN (yarn jar skytile.jar ...):%n";

  @Option(names = "--detach", description = "Print the application's id and return at once.")
  private boolean detach;

  @Option(names = "--queue", paramLabel = "NAME", description = "The scheduler's queue.")
  private @Nullable String queue;

  @Option(names = "--priority", paramLabel = "N", description = "Higher goes first in the queue.")
  private @Nullable String priority;

  @Option(names = "--node-label", paramLabel = "LABEL", description = "Use only such nodes.")
  private @Nullable String nodeLabel;

  @Option(names = "--tags", paramLabel = "A,B", description = "The application's tags.")
  private @Nullable String tags;

  @Option(names = "--name", paramLabel = "TEXT", description = "The application's name.")
  private @Nullable String name;

  @Option(names = "--max-executors", paramLabel = "N", description = "Default: 64.")
  private @Nullable String maxExecutors;

  @Option(names = "--executor-cores", paramLabel = "N", description = "Default: up to 4.")
  private @Nullable String executorCores;

  @Option(
      names = "--executor-memory",
      paramLabel = "SIZE",
      description = "An executor's heap, such as 4g (default: from the plan).")
  private @Nullable String executorMemory;

  @Option(
      names = "--executor-overhead",
      paramLabel = "SIZE",
      description = "Its memory beside the heap (default: from the plan).")
  private @Nullable String executorOverhead;

  @Option(
      names = "--master-memory",
      paramLabel = "SIZE",
      description = "The master's heap (default: 1g).")
  private @Nullable String masterMemory;

  @Option(
      names = "--locality-wait",
      paramLabel = "TIME",
      description = "How long containers and tasks wait for their data's hosts (default: 10s).")
  private @Nullable String localityWait;

  @Option(
      names = "--java-home",
      paramLabel = "DIR",
      description = "Java 17 or later, here and on the nodes.")
  private @Nullable String javaHome;

  @Option(
      names = "--java-archive",
      paramLabel = "FILE",
      description = "A JRE as .zip or .tar.gz, to ship to the nodes.")
  private @Nullable String javaArchive;

  @Option(
      names = "--principal",
      paramLabel = "NAME",
      description = "With --keytab: a Kerberos login, for runs that outlive their tokens.")
  private @Nullable String principal;

  @Option(names = "--keytab", paramLabel = "FILE", description = "The principal's keytab.")
  private @Nullable String keytab;

  public boolean detach() {
    return detach;
  }

  public boolean isUsed() {
    return detach || !given().isEmpty();
  }

  /** The values as typed, not yet checked. */
  public Map<Setting, String> given() {
    Map<Setting, String> given = new EnumMap<>(Setting.class);
    put(given, Setting.QUEUE, queue);
    put(given, Setting.PRIORITY, priority);
    put(given, Setting.NODE_LABEL, nodeLabel);
    put(given, Setting.TAGS, tags);
    put(given, Setting.NAME, name);
    put(given, Setting.MAX_EXECUTORS, maxExecutors);
    put(given, Setting.EXECUTOR_CORES, executorCores);
    put(given, Setting.EXECUTOR_MEMORY, executorMemory);
    put(given, Setting.EXECUTOR_OVERHEAD, executorOverhead);
    put(given, Setting.MASTER_MEMORY, masterMemory);
    put(given, Setting.LOCALITY_WAIT, localityWait);
    put(given, Setting.JAVA_HOME, javaHome);
    put(given, Setting.JAVA_ARCHIVE, javaArchive);
    put(given, Setting.PRINCIPAL, principal);
    put(given, Setting.KEYTAB, keytab);
    return given;
  }

  private static void put(Map<Setting, String> given, Setting setting, @Nullable String value) {
    if (value != null) {
      given.put(setting, value);
    }
  }
}
