package io.skytile.sql;

import java.lang.reflect.InvocationTargetException;
import org.apache.spark.SparkUserAppException;

/** Runs command lines one after another under one spark-submit, and prints how each ends. */
public final class ManyCommands {
  private ManyCommands() {}

  public static void main(String[] lines) throws Exception {
    Class<?> entry =
        Thread.currentThread().getContextClassLoader().loadClass("io.skytile.cli.entry.Entry");
    for (String line : lines) {
      Object code = 0;
      try {
        entry.getMethod("main", String[].class).invoke(null, (Object) line.split(" "));
      } catch (InvocationTargetException ended) {
        if (!(ended.getCause() instanceof SparkUserAppException exit)) {
          throw ended;
        }
        code = exit.exitCode();
      }
      System.out.println("Exit " + code + ": " + line);
    }
  }
}
