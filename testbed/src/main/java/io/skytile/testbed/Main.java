package io.skytile.testbed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Takes {@code start DIR SETTING=VALUE...} or {@code stop DIR}, from {@code skytile testbed}. */
final class Main {
  private Main() {}

  public static void main(String[] args) throws InterruptedException {
    try {
      Layout layout = Layout.of(Path.of(args[1]));
      if (args[0].equals("start")) {
        Settings settings = Settings.parse(List.of(args).subList(2, args.length));
        new Supervisor(layout).start(settings);
      } else {
        new Supervisor(layout).stop();
      }
    } catch (IOException e) {
      System.err.println("skytile: " + e.getMessage());
      System.exit(1);
    }
  }
}
