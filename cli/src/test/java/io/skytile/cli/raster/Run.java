package io.skytile.cli.raster;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.Cli;
import io.skytile.cli.run.EmbeddedEngine;
import io.skytile.cli.run.Session;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** A finished command. */
record Run(int exit, String output) {
  static Run of(List<String> words) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(bytes, true, StandardCharsets.UTF_8);
    int exit = Cli.run(new Session(words, new EmbeddedEngine(), out, out, false));
    return new Run(exit, bytes.toString(StandardCharsets.UTF_8));
  }

  /** Runs a line of words, in which {@code ~} stands for the folder. */
  static Run in(Path folder, String line) {
    return of(
        Arrays.stream(line.split(" ")).map(word -> word.replace("~", folder.toString())).toList());
  }

  Run ends(int code, String... phrases) {
    assertThat(exit).as(output).isEqualTo(code);
    Arrays.stream(phrases).forEach(phrase -> assertThat(output).contains(phrase));
    return this;
  }
}
