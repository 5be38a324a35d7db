package io.skytile.cli.deconvolve;

import java.util.Map;

/** The commands for deconvolution. */
public final class DeconvolveCommands {
  private DeconvolveCommands() {}

  public static void addTo(Map<String, Class<?>> commands) {
    commands.put("stamps", StampsCommand.class);
    commands.put("deconvolve", DeconvolveCommand.class);
  }
}
