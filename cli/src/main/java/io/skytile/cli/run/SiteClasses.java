package io.skytile.cli.run;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.Groups;
import org.apache.hadoop.util.ReflectionUtils;

/**
 * Deals with site settings that name classes of the site's own Hadoop, whose jars skytile does not
 * load. Those that only daemons have a use for give way to Hadoop's defaults. Any other, such as a
 * file system or a resolver of SASL properties, is reported when it is first needed.
 */
final class SiteClasses {
  private static final String GROUPS = "hadoop.security.group.mapping";
  private static final String USUAL_GROUPS =
      "org.apache.hadoop.security.JniBasedUnixGroupsMappingWithFallback";
  private static final String RACKS = "net.topology.node.switch.mapping.impl";
  private static final String CODECS = "io.compression.codecs";

  /** How Hadoop's configuration words it. */
  private static final Pattern NOT_FOUND = Pattern.compile("Class (\\S+) not found");

  private SiteClasses() {}

  static void replaceUnneeded(Configuration conf) {
    if (!canMapGroups(conf)) {
      conf.set(GROUPS, USUAL_GROUPS);
      // The first mapping stays for the JVM's life, and Hadoop would read the site's files for it.
      Groups.getUserToGroupsMappingService(conf);
    }
    String racks = conf.getTrimmed(RACKS, "");
    if (conf.getBoolean("fs.client.resolve.topology.enabled", false) && !exists(conf, racks)) {
      conf.setBoolean("fs.client.resolve.topology.enabled", false);
    }
    List<String> codecs = List.of(conf.getTrimmedStrings(CODECS));
    List<String> present = codecs.stream().filter(name -> exists(conf, name)).toList();
    if (!present.equals(codecs)) {
      conf.set(CODECS, String.join(",", present));
    }
  }

  /** The line to show if this failure is Hadoop's for a class that a setting names. */
  static Optional<String> explain(Throwable failure) {
    Matcher missing = NOT_FOUND.matcher(String.valueOf(failure.getMessage()));
    if (!(failure instanceof ClassNotFoundException) || !missing.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        "Hadoop's settings name the class %s, which skytile does not ship. Put its jars in"
                .formatted(missing.group(1))
            + " skytile's connectors folder, or give that setting another value with -D.");
  }

  /** A mapping that is there may still need native code, or a password that only daemons read. */
  private static boolean canMapGroups(Configuration conf) {
    String name = conf.getTrimmed(GROUPS, USUAL_GROUPS);
    try {
      if (!name.equals(USUAL_GROUPS)) {
        ReflectionUtils.newInstance(conf.getClassByName(name), conf);
      }
      return true;
    } catch (ClassNotFoundException | RuntimeException | LinkageError unusable) {
      return false;
    }
  }

  private static boolean exists(Configuration conf, String name) {
    return conf.getClassByNameOrNull(name) != null;
  }
}
