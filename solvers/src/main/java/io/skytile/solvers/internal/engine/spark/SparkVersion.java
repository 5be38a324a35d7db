package io.skytile.solvers.internal.engine.spark;

import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.package$;

/** Which of a site's Sparks skytile runs on. */
public final class SparkVersion {
  private static final Pattern TOO_OLD = Pattern.compile("([0-2]\\.\\d+|3\\.[0-4])(\\D.*)?");

  private SparkVersion() {}

  /** One sentence, if the Spark on the class path cannot work. */
  public static Optional<String> problem() {
    return problem(package$.MODULE$.SPARK_VERSION());
  }

  static Optional<String> problem(String version) {
    return TOO_OLD.matcher(version).matches()
        ? Optional.of("Spark 3.5 or later is needed, but this is Spark " + version + ".")
        : Optional.empty();
  }
}
