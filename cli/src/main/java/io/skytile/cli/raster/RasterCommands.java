package io.skytile.cli.raster;

import java.util.Map;

/** The commands for the raster solvers. */
public final class RasterCommands {
  private RasterCommands() {}

  public static void addTo(Map<String, Class<?>> commands) {}
}
