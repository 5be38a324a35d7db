package io.skytile.cli.image;

import java.util.Map;

/** The commands for converting, viewing and storing images. */
public final class ImageCommands {
  private ImageCommands() {}

  public static void addTo(Map<String, Class<?>> commands) {
    commands.put("convert", ConvertCommand.class);
    commands.put("preview", PreviewCommand.class);
    commands.put("ingest", IngestCommand.class);
    commands.put("verify", VerifyCommand.class);
  }
}
