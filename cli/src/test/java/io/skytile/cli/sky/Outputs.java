package io.skytile.cli.sky;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.Cli;
import io.skytile.cli.run.EmbeddedEngine;
import io.skytile.cli.run.Session;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** What a command printed, stream by stream, without its progress. */
record Outputs(String out, List<String> messages) {
  /** Runs a line of words, in which {@code ~} stands for the folder, and checks its exit code. */
  static Outputs run(int exit, Path folder, String line) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    List<String> words =
        Arrays.stream(line.split(" ")).map(word -> word.replace("~", folder.toString())).toList();
    int actual =
        Cli.run(
            new Session(
                words,
                new EmbeddedEngine(),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8),
                false));
    String messages = err.toString(StandardCharsets.UTF_8);
    assertThat(actual).as(messages).isEqualTo(exit);
    return new Outputs(
        out.toString(StandardCharsets.UTF_8),
        messages.lines().filter(message -> !message.matches("\\d+%, .*")).toList());
  }

  static List<CSVRecord> rows(Path catalogue) throws IOException {
    try (Reader in = Files.newBufferedReader(catalogue)) {
      return CSVFormat.RFC4180.builder().setHeader().get().parse(in).getRecords();
    }
  }
}
