package io.skytile.cli.info;

import java.util.Map;

/** The commands for looking into files. */
public final class InfoCommands {
  private InfoCommands() {}

  public static void addTo(Map<String, Class<?>> commands) {
    commands.put("info", InfoCommand.class);
  }
}
