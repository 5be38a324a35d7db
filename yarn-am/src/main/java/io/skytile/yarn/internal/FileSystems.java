package io.skytile.yarn.internal;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the file systems, beyond the default one, for which a secure job needs tokens. */
public final class FileSystems {
  /** Spark's key, for those that only a list file or a tile set names. */
  public static final String KEY = "spark.kerberos.access.hadoopFileSystems";

  private static final Pattern ROOT = Pattern.compile("(?:hdfs|s?webhdfs|viewfs|ofs)://[^/,\\s]+");

  private FileSystems() {}

  public static Set<String> namedBy(List<String> arguments, Settings settings) {
    Set<String> roots = new TreeSet<>();
    for (String argument : arguments) {
      for (Matcher root = ROOT.matcher(argument); root.find(); ) {
        roots.add(root.group() + "/");
      }
    }
    for (String listed : settings.spark().getOrDefault(KEY, "").split(",")) {
      if (!listed.isBlank()) {
        roots.add(listed.strip());
      }
    }
    return roots;
  }
}
