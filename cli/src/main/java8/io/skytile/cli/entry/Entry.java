package io.skytile.cli.entry;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The jar's main class, for {@code yarn jar}, {@code spark-submit} and {@code java -jar}. This
 * package is Java 8 bytecode and needs only the JDK, so that it starts on any cluster.
 */
public final class Entry {
  private static final String JAVA_HOME_OPTION = "--java-home";
  private static final String JAVA_HOME_KEY = "skytile.yarn.java-home";

  private Entry() {}

  public static void main(String[] args) throws Throwable {
    if (calledFrom("org.apache.spark.deploy.")) {
      JavaGate.requireJava17();
      SparkJars.complete();
      JavaGate.invoke("io.skytile.cli.SparkSubmitMain", Entry.class.getClassLoader(), args);
      return;
    }
    String main = calledFrom("org.apache.hadoop.util.RunJar") ? "YarnClientMain" : "Main";
    try {
      start("io.skytile.cli." + main, args);
    } catch (IOException e) {
      System.err.println("skytile: " + e.getMessage());
      System.exit(1);
    }
  }

  private static void start(String main, String[] args) throws Throwable {
    Installation home = Installation.locate();
    List<File> classPath = home.jars();
    classPath.addAll(configurationFolders());
    File wanted = new File(javaHome(Arrays.asList(args), home), "bin/java");
    File running = new File(System.getProperty("java.home"), "bin/java");
    // The folder may exist on the nodes alone.
    if (wanted.canExecute() && !wanted.getCanonicalFile().equals(running.getCanonicalFile())) {
      System.exit(relaunch(wanted, classPath, main, args));
    }
    JavaGate.requireJava17();
    URL[] urls = new URL[classPath.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = classPath.get(i).toURI().toURL();
    }
    // The parent holds the JDK alone, so the cluster's jars cannot clash with ours.
    ClassLoader loader = new URLClassLoader(urls, ClassLoader.getSystemClassLoader().getParent());
    Thread.currentThread().setContextClassLoader(loader);
    JavaGate.invoke(main, loader, args);
  }

  /** The option, else its -D key, else the defaults files, else the running Java. */
  static String javaHome(List<String> args, Installation home) throws IOException {
    for (String name : Arrays.asList(JAVA_HOME_OPTION, "-D" + JAVA_HOME_KEY, JAVA_HOME_KEY)) {
      for (int i = 0; i < args.size() && !args.get(i).equals("--"); i++) {
        if (args.get(i).startsWith(name + "=")) {
          return args.get(i).substring(name.length() + 1);
        }
        if (args.get(i).equals(name) && i + 1 < args.size()) {
          return args.get(i + 1);
        }
      }
    }
    String found = "";
    for (File file : home.defaultsFiles()) {
      found = Installation.readDefaults(file).getOrDefault(JAVA_HOME_KEY, found);
    }
    return found.isEmpty() ? System.getProperty("java.home") : found;
  }

  private static int relaunch(File java, List<File> classPath, String main, String[] args)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(java.getPath());
    command.add("-XX:+IgnoreUnrecognizedVMOptions");
    command.add("--enable-native-access=ALL-UNNAMED");
    command.add("--sun-misc-unsafe-memory-access=allow");
    for (String option : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
      if (option.startsWith("-D") || option.startsWith("-Xmx")) {
        command.add(option);
      }
    }
    command.add("-cp");
    command.add(
        classPath.stream().map(File::getPath).collect(Collectors.joining(File.pathSeparator)));
    command.add(JavaGate.class.getName());
    command.add(main);
    command.addAll(Arrays.asList(args));
    Process child = new ProcessBuilder(command).inheritIO().start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> passSignalOn(child)));
    return child.waitFor();
  }

  private static void passSignalOn(Process child) {
    child.destroy();
    try {
      child.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Those that the environment names, then those that the {@code yarn} script has found. */
  private static List<File> configurationFolders() throws URISyntaxException {
    List<File> folders = new ArrayList<>();
    for (String variable : Arrays.asList("HADOOP_CONF_DIR", "YARN_CONF_DIR")) {
      String folder = System.getenv(variable);
      if (folder != null && !folder.isEmpty()) {
        folders.add(new File(folder));
      }
    }
    for (String name : Arrays.asList("core-site.xml", "yarn-site.xml")) {
      URL site = ClassLoader.getSystemResource(name);
      if (site != null && site.getProtocol().equals("file")) {
        folders.add(new File(site.toURI()).getParentFile());
      }
    }
    return folders;
  }

  private static boolean calledFrom(String classPrefix) {
    return Arrays.stream(new Throwable().getStackTrace())
        .anyMatch(frame -> frame.getClassName().startsWith(classPrefix));
  }
}
