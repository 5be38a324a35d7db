package io.skytile.solvers.testing;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** One Spark context for all the tests of a JVM, since each takes seconds to start. */
public final class LocalSpark {
  private static JavaSparkContext spark;

  private LocalSpark() {}

  public static synchronized JavaSparkContext get() {
    if (spark == null) {
      spark =
          new JavaSparkContext(
              new SparkConf()
                  .setMaster("local[2]")
                  .setAppName("tests")
                  .set("spark.ui.enabled", "false")
                  .set("spark.driver.host", "127.0.0.1")
                  .set("spark.driver.bindAddress", "127.0.0.1"));
    }
    return spark;
  }
}
