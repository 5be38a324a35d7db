package io.skytile.cli;

import io.skytile.formats.internal.store.AtExit;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;

/** Spares a process of the launcher what its frameworks do at their start and it does not need. */
final class FastStart {
  /** The picocli converters that cost time to look up, for types that no option has. */
  private static final String UNUSED_CONVERTERS = "java\\.sql\\..*|java\\.time\\..*";

  private FastStart() {}

  /** Call it before any framework's class is used. */
  static void prepare(List<String> arguments) {
    System.setProperty("picocli.converters.excludes", UNUSED_CONVERTERS);
    System.setProperty("picocli.disable.closures", "true");
    if (!wantsLogs(arguments)) {
      // Log4j would take a fifth of a second to learn that it is to print nothing.
      System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
      System.setProperty("slf4j.internal.verbosity", "WARN");
      if (!arguments.isEmpty() && !arguments.get(0).startsWith("-")) {
        Thread loader = new Thread(FastStart::loadAhead, "skytile-load-ahead");
        loader.setDaemon(true);
        loader.start();
      }
    }
    AtExit.useOwnHook();
  }

  /** What every job needs next, done while the main thread parses the command line. */
  private static void loadAhead() {
    // Looks for a site file, which opens every jar.
    new Configuration(false);
    UUID.randomUUID();
  }

  private static boolean wantsLogs(List<String> arguments) {
    for (String word : arguments) {
      if (word.startsWith("--verbose")) {
        return true;
      }
    }
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith("log4j") || key.startsWith("slf4j.") || key.startsWith("skytile.log.")) {
        return true;
      }
    }
    return System.getenv("LOG4J_CONFIGURATION_FILE") != null;
  }
}
