package io.skytile.cli.cluster;

import io.skytile.cli.run.Session;
import io.skytile.yarn.internal.client.Application;
import java.io.IOException;
import java.io.PrintStream;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.ApplicationResourceUsageReport;
import picocli.CommandLine.Command;

/** {@code skytile status}. */
@Command(
    name = "status",
    description = "Show how a job on YARN is doing, or how it ended.",
    footer = "  yarn jar skytile.jar status application_1766331000000_0001")
public final class StatusCommand extends ApplicationCommand {
  @Override
  void act(Application application, Session session) throws IOException {
    ApplicationReport report = application.report();
    ApplicationResourceUsageReport used = report.getApplicationResourceUsageReport();
    PrintStream out = session.out();
    out.println("application  " + application.id());
    out.println("name         " + report.getName());
    out.println("queue        " + report.getQueue());
    out.println(
        "state        "
            + (Application.hasEnded(report)
                ? report.getFinalApplicationStatus()
                : report.getYarnApplicationState()));
    out.println("progress     " + (int) (100 * report.getProgress()) + "%");
    out.println(
        "used         %d vcore-seconds, %d MB-seconds"
            .formatted(used.getVcoreSeconds(), used.getMemorySeconds()));
    out.println("tracking     " + report.getTrackingUrl());
    String diagnosis = String.valueOf(report.getDiagnostics()).strip();
    if (!diagnosis.isEmpty()) {
      out.println("diagnosis    " + diagnosis.replace("\n", "\n             "));
    }
  }
}
