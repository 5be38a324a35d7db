package io.skytile.cli.entry;

import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;

/** Runs the main class named by its first argument, or says that this Java is too old for it. */
public final class JavaGate {
  private static final int NEEDED = 17;

  private JavaGate() {}

  public static void main(String[] args) throws Throwable {
    requireJava17();
    invoke(args[0], JavaGate.class.getClassLoader(), Arrays.copyOfRange(args, 1, args.length));
  }

  static void requireJava17() {
    String problem =
        problem(
            System.getProperty("java.specification.version"),
            System.getProperty("java.home"),
            System.getenv().getOrDefault("NM_HOST", ""));
    if (!problem.isEmpty()) {
      System.err.println("skytile: " + problem);
      System.exit(1);
    }
  }

  /**
   * Empty if the version will do.
   *
   * @param node the host's name in a container, else empty
   */
  static String problem(String version, String home, String node) {
    int major = Integer.parseInt(version.replaceFirst("^1\\.", ""));
    if (major >= NEEDED) {
      return "";
    }
    return "Java 17 or later is needed, but "
        + home
        + (node.isEmpty() ? "" : " on " + node)
        + " is Java "
        + major
        + ". Name a newer one with --java-home DIR"
        + (node.isEmpty() ? "." : ", or ship one with --java-archive FILE.");
  }

  static void invoke(String mainClass, ClassLoader loader, String[] args) throws Throwable {
    try {
      loader.loadClass(mainClass).getMethod("main", String[].class).invoke(null, (Object) args);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
