package io.skytile.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.Cli;
import io.skytile.cli.run.LocalDriver;
import io.skytile.cli.run.Session;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** A command that has run in this JVM, with its standard output and error. */
public record Run(int exit, String out, String err) {
  public static Run of(List<String> words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int exit =
        Cli.run(
            new Session(
                words,
                new LocalDriver(),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8),
                false));
    return new Run(exit, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs a line of words, in which {@code ~} stands for the folder. */
  public static Run in(Path folder, String line) {
    return of(
        Arrays.stream(line.split(" ")).map(word -> word.replace("~", folder.toString())).toList());
  }

  /** Checks the exit code, and that each phrase was printed. */
  public Run ends(int code, String... phrases) {
    assertThat(exit).as(output()).isEqualTo(code);
    Arrays.stream(phrases).forEach(phrase -> assertThat(output()).contains(phrase));
    return this;
  }

  /** Both streams. */
  public String output() {
    return err + out;
  }

  /** The lines of standard error, without progress. */
  public List<String> messages() {
    return err.lines().filter(line -> !line.matches("\\d+%, .*")).toList();
  }
}
