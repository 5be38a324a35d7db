package io.skytile.cli.entry;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Adds the jars of lib/ that Spark lacks, when spark-submit runs the driver beside the jar. */
final class SparkJars {
  private SparkJars() {}

  static void complete() throws IOException, ReflectiveOperationException {
    ClassLoader loader = SparkJars.class.getClassLoader();
    if (loader.getResource("io/skytile/tiling/Window.class") != null) {
      return;
    }
    Installation home = Installation.locate();
    if (!home.lib().isDirectory()) {
      throw new IOException(
          "skytile's own jars are missing. In cluster mode, give spark-submit --jars 'lib/*.jar'.");
    }
    Set<String> present = new HashSet<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      present.add(Installation.artifact(new File(entry)));
    }
    List<String> shipped = new ArrayList<>();
    shipped.add(System.getProperty("spark.jars", ""));
    for (File jar : home.jars()) {
      // Spark and Hadoop must be the site's alone, whatever modules it has.
      boolean sites = jar.getName().matches("(spark|scala|hadoop)-.*");
      if (jar.getParentFile().equals(home.lib())
          && !sites
          && !present.contains(Installation.artifact(jar))) {
        loader.getClass().getMethod("addURL", URL.class).invoke(loader, jar.toURI().toURL());
        shipped.add(jar.toURI().toString());
      }
    }
    shipped.remove("");
    System.setProperty("spark.jars", String.join(",", shipped));
  }
}
