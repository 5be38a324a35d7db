package io.skytile.cli.run;

import io.skytile.formats.internal.io.ObjectStores;
import io.skytile.formats.internal.store.AtExit;
import io.skytile.formats.internal.store.HdfsDefaults;
import java.io.File;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every command has: help, the amount of talk, and Hadoop's configuration. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n")
@SameResults
public abstract class BaseCommand {
  /** Common options come last in the help. */
  public static final int COMMON = 1000;

  @Spec private CommandSpec spec;

  @Option(
      names = "-D",
      paramLabel = "KEY=VALUE",
      order = COMMON + 10,
      description = "A Hadoop setting, or a Spark one if KEY begins with 'spark.'.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = {"-q", "--quiet"},
      order = COMMON + 11,
      description = "Print no progress and no summary.")
  private boolean quiet;

  @Option(
      names = "--verbose",
      order = COMMON + 12,
      description = "Show framework logs and stack traces.")
  private boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = COMMON + 13,
      description = "Show this help.")
  @SuppressWarnings("UnusedVariable") // picocli reads it
  private boolean help;

  /** Does the command's work, and returns an {@link ExitCode}. */
  protected abstract int run(Session session) throws IOException;

  public final int execute(Session session) throws IOException {
    if (verbose) {
      // Read by log4j2.properties, which no class has caused to load yet.
      System.setProperty("skytile.log.level", "info");
    }
    return run(session);
  }

  public final boolean verbose() {
    return verbose;
  }

  protected final boolean quiet() {
    return quiet;
  }

  protected final String name() {
    return spec.qualifiedName();
  }

  protected final Map<String, String> settings() {
    return settings;
  }

  /** The value of --output, or the last word of the parameters "INPUT... OUT"; else empty. */
  protected final String outputName() {
    OptionSpec output = spec.findOption("--output");
    boolean named = output != null && !output.originalStringValues().isEmpty();
    return spec.args().stream()
        .filter(arg -> named ? arg.equals(output) : arg.paramLabel().endsWith(" OUT"))
        .flatMap(arg -> arg.originalStringValues().stream())
        .reduce((earlier, last) -> last)
        .orElse("");
  }

  /** A wrong use of options, to throw. */
  protected final ParameterException usage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  /** Hadoop's defaults, then the site's files in HADOOP_CONF_DIR, then the -D options. */
  protected final Configuration configuration() {
    Configuration conf = siteConfiguration();
    configure(conf);
    return conf;
  }

  /** Sets what the command's options tell the readers. */
  final void configure(Configuration conf) {
    for (CommandSpec mixin : spec.mixins().values()) {
      if (mixin.userObject() instanceof Configuring options) {
        options.configure(conf);
      }
    }
  }

  private Configuration siteConfiguration() {
    String folder = System.getenv("HADOOP_CONF_DIR");
    if (folder == null && DeferredConfiguration.suits(settings)) {
      return new DeferredConfiguration(settings);
    }
    AtExit.orderWithHadoop();
    Configuration conf = new Configuration();
    for (String name : List.of("core-site.xml", "hdfs-site.xml", "yarn-site.xml")) {
      if (folder != null && new File(folder, name).isFile()) {
        conf.addResource(new Path(new File(folder, name).toURI()));
      }
    }
    settings.forEach(conf::set);
    HdfsDefaults.apply(conf);
    ObjectStores.applyDefaults(conf);
    SiteClasses.replaceUnneeded(conf);
    return conf;
  }

  final CommandSpec spec() {
    return spec;
  }
}
