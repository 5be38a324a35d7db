package io.skytile.cli.cluster;

import io.skytile.cli.run.Session;
import io.skytile.yarn.internal.client.Application;
import java.io.IOException;
import picocli.CommandLine.Command;

/** {@code skytile kill}. */
@Command(
    name = "kill",
    description = "End a job on YARN, and remove its unfinished output.",
    footer = "  yarn jar skytile.jar kill application_1766331000000_0001")
public final class KillCommand extends ApplicationCommand {
  @Override
  void act(Application application, Session session) throws IOException {
    // Refuses an id that the cluster does not know.
    application.report();
    boolean ran = application.kill();
    if (!quiet()) {
      session.out().println(ran ? "Killed " + application.id() : application.id() + " had ended");
    }
  }
}
