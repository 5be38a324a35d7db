package io.skytile.cli.spectral;

import java.util.Map;

/** The commands that learn a model from many samples: principal components and dictionaries. */
public final class SpectralCommands {
  private SpectralCommands() {}

  public static void addTo(Map<String, Class<?>> commands) {
    commands.put("pca", PcaCommand.class);
    commands.put("scdl", ScdlCommand.class);
  }
}
