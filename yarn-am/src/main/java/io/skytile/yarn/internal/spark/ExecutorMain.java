package io.skytile.yarn.internal.spark;

import io.skytile.yarn.internal.ContainerUser;
import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.executor.YarnCoarseGrainedExecutorBackend;

/**
 * An executor that may start before its driver: it loads Spark and the file system's client, and
 * then waits for the driver's address. Takes the driver's file, its own id and its host.
 */
public final class ExecutorMain {
  private ExecutorMain() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    ContainerUser.logInWithTokens();
    // Loads the classes behind the settings while there is nothing else to do.
    new SparkConf().validateSettings();
    Path file = new Path(args[0]);
    FileSystem fs = file.getFileSystem(SparkHadoopUtil.get().conf());
    DriverFile driver = DriverFile.await(fs, file);
    System.getProperties().putAll(driver.settings());
    YarnCoarseGrainedExecutorBackend.main(
        new String[] {
          "--driver-url",
          driver.url(),
          "--executor-id",
          args[1],
          "--hostname",
          args[2],
          "--cores",
          System.getProperty("spark.executor.cores"),
          "--app-id",
          System.getProperty(Backend.APPLICATION_KEY),
          "--resourceProfileId",
          "0"
        });
  }
}
