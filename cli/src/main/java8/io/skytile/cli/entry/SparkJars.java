package io.skytile.cli.entry;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Adds the jars of lib/ that Spark lacks, when spark-submit runs the driver beside the jar. */
public final class SparkJars {
  /**
   * What skytile's own classes use. The rest of lib/ is one version of Spark and Hadoop with their
   * libraries, which would break the site's version.
   */
  private static final String OWN =
      "(skytile|picocli|nom-tam-fits|jai-imageio|jlibdeflate|proj4j|openblas|javacpp|parquet-format"
          + "|commons-(compress|csv|io|lang3|math3|text)|xz|zstd-jni)-.*";

  private SparkJars() {}

  /** Whether a jar of lib/ is added to a Spark that lacks it. */
  public static boolean isOwn(String jar) {
    return jar.matches(OWN);
  }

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
      if (jar.getParentFile().equals(home.lib())
          && isOwn(jar.getName())
          && !present.contains(Installation.artifact(jar))) {
        loader.getClass().getMethod("addURL", URL.class).invoke(loader, jar.toURI().toURL());
        shipped.add(jar.toURI().toString());
      }
    }
    shipped.remove("");
    System.setProperty("spark.jars", String.join(",", shipped));
  }
}
