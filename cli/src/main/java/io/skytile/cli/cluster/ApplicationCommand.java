package io.skytile.cli.cluster;

import io.skytile.cli.entry.Installation;
import io.skytile.cli.run.BaseCommand;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.Session;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.client.Application;
import io.skytile.yarn.internal.client.Connection;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on an application that has been submitted. */
abstract class ApplicationCommand extends BaseCommand {
  @Parameters(paramLabel = "APPLICATION", description = "The id that --detach printed.")
  private String id;

  @Option(names = "--java-home", paramLabel = "DIR", description = "Java 17 or later.")
  private @Nullable String javaHome;

  @Option(names = "--principal", paramLabel = "NAME", description = "A Kerberos login.")
  private @Nullable String principal;

  @Option(names = "--keytab", paramLabel = "FILE", description = "The principal's keytab.")
  private @Nullable String keytab;

  abstract void act(Application application, Session session) throws IOException;

  @Override
  protected final int run(Session session) throws IOException {
    if (!id.matches("application_\\d{1,18}_\\d{1,9}")) {
      throw usage("An id looks like application_1766331000000_0001, not '" + id + "'.");
    }
    Map<Setting, String> options = new EnumMap<>(Setting.class);
    options.put(Setting.JAVA_HOME, javaHome);
    options.put(Setting.PRINCIPAL, principal);
    options.put(Setting.KEYTAB, keytab);
    options.values().removeIf(value -> value == null);
    Settings settings =
        SettingsReader.read(
            Installation.locate().defaultsFiles(), options, settings(), this::usage);
    try (Connection connection = Connection.open(configuration(), settings)) {
      act(Application.named(id, connection), session);
    }
    return ExitCode.DONE;
  }
}
