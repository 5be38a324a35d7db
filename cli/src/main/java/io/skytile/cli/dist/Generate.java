package io.skytile.cli.dist;

import io.skytile.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.AutoComplete;

/** Writes shell completion, the licence notices and the distribution's README. */
public final class Generate {
  private Generate() {}

  /**
   * Takes the list of third parties, the folders of jars, of licence texts and of results, and the
   * README.
   */
  public static void main(String[] args) throws IOException {
    Path out = Path.of(args[3]);
    Files.writeString(
        Files.createDirectories(out.resolve("completion")).resolve("skytile.bash"),
        AutoComplete.bash("skytile", Cli.parser(List.of())));
    ThirdParties.read(Path.of(args[0])).writeNotices(Path.of(args[1]), Path.of(args[2]), out);
    Files.writeString(out.resolve("README.md"), readme(Files.readString(Path.of(args[4]))));
  }

  /** The checkout's README without what it says of building, and with the distribution's paths. */
  static String readme(String checkout) {
    return checkout
        .replaceAll("(?s)<!-- checkout only -->.*?<!-- end -->(\n\n)?", "")
        .replace("./skytile ", "bin/skytile ")
        .replace("cli/target/", "");
  }
}
