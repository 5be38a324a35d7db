package io.skytile.yarn.internal.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Properties;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import scala.Tuple2;

/** The settings that an executor needs to reach the driver. They hold no secret. */
record DriverFile(Properties settings) {
  private static final Set<String> OWN_KEYS =
      Set.of(
          "spark.driver.host",
          "spark.driver.port",
          "spark.executor.cores",
          Backend.APPLICATION_KEY);

  private static final Duration WAIT_LIMIT = Duration.ofMinutes(10);
  private static final long POLL_MILLIS = 200;

  static DriverFile of(SparkConf conf) {
    Properties settings = new Properties();
    for (Tuple2<String, String> setting : conf.getAll()) {
      if (OWN_KEYS.contains(setting._1()) || SparkConf.isExecutorStartupConf(setting._1())) {
        settings.setProperty(setting._1(), setting._2());
      }
    }
    return new DriverFile(settings);
  }

  static DriverFile await(FileSystem fs, Path file) throws IOException, InterruptedException {
    Instant limit = Instant.now().plus(WAIT_LIMIT);
    while (!fs.exists(file)) {
      if (Instant.now().isAfter(limit)) {
        throw new FileNotFoundException("The driver did not start within 10 minutes: no " + file);
      }
      Thread.sleep(POLL_MILLIS);
    }
    Properties settings = new Properties();
    try (InputStream in = fs.open(file)) {
      settings.load(in);
    }
    return new DriverFile(settings);
  }

  void write(FileSystem fs, Path file) throws IOException {
    Path part = file.suffix(".part");
    try (OutputStream out = fs.create(part)) {
      settings.store(out, null);
    }
    if (!fs.rename(part, file)) {
      throw new IOException("Cannot write " + file);
    }
  }

  String url() {
    return "spark://CoarseGrainedScheduler@%s:%s"
        .formatted(settings.get("spark.driver.host"), settings.get("spark.driver.port"));
  }
}
