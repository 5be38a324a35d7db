package io.skytile.cli.raster;

import java.util.Map;

/** The commands for the raster solvers. */
public final class RasterCommands {
  private RasterCommands() {}

  public static void addTo(Map<String, Class<?>> commands) {
    commands.put("filter", FilterCommand.class);
    commands.put("calc", CalcCommand.class);
    commands.put("change", ChangeCommand.class);
    commands.put("stack", StackCommand.class);
    commands.put("match", MatchCommand.class);
  }
}
