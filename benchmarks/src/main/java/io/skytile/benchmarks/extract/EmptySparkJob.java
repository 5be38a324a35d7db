package io.skytile.benchmarks.extract;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The least that a Spark program can do: the floor under skytile's start-up. */
public final class EmptySparkJob {
  private EmptySparkJob() {}

  public static void main(String[] args) {
    try (JavaSparkContext spark = new JavaSparkContext(local(2))) {
      System.out.println(spark.parallelize(List.of(1), 1).count());
    }
  }

  static SparkConf local(int threads) {
    return new SparkConf()
        .setMaster("local[" + threads + "]")
        .setAppName("benchmark")
        .set("spark.ui.enabled", "false")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1");
  }
}
