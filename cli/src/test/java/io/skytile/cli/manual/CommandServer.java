package io.skytile.cli.manual;

import io.skytile.cli.Cli;
import io.skytile.cli.run.LocalDriver;
import io.skytile.cli.run.Session;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs a shell's skytile commands in one JVM, which spares each of them the start of Spark. */
public final class CommandServer {
  /** The shell's side. $PIPES is a folder with the named pipes "request" and "reply". */
  static final String FUNCTIONS =
      """
      skytile() {
        local code
        printf '%s\\0' "$@" >"$PIPES/request"
        read -r code <"$PIPES/reply"
        cat "$PIPES/out"
        cat "$PIPES/err" >&2
        return "$code"
      }
      ./skytile() { skytile "$@"; }
      """;

  private CommandServer() {}

  /** Takes the folder of the pipes, and serves until it is killed. */
  public static void main(String[] args) throws IOException {
    Path pipes = Path.of(args[0]);
    while (true) {
      List<String> words = List.of(Files.readString(pipes.resolve("request")).split("\0"));
      int code;
      try (PrintStream out = new PrintStream(pipes.resolve("out").toFile());
          PrintStream err = new PrintStream(pipes.resolve("err").toFile())) {
        code = Cli.run(new Session(words, new LocalDriver(), out, err, false));
      }
      Files.writeString(pipes.resolve("reply"), code + "\n");
    }
  }
}
