package io.skytile.cli.cluster;

import java.util.Map;

/** The commands for clusters. */
public final class ClusterCommands {
  private ClusterCommands() {}

  public static void addTo(Map<String, Class<?>> commands) {
    commands.put("plan", PlanCommand.class);
    commands.put("status", StatusCommand.class);
    commands.put("kill", KillCommand.class);
    commands.put("testbed", TestbedCommand.class);
  }
}
