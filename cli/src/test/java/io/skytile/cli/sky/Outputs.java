package io.skytile.cli.sky;

import io.skytile.cli.testing.Run;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** What a command printed, stream by stream, without its progress. */
record Outputs(String out, List<String> messages) {
  /** Runs a line of words, in which {@code ~} stands for the folder, and checks its exit code. */
  static Outputs run(int exit, Path folder, String line) {
    Run run = Run.in(folder, line).ends(exit);
    return new Outputs(run.out(), run.messages());
  }

  static List<CSVRecord> rows(Path catalogue) throws IOException {
    try (Reader in = Files.newBufferedReader(catalogue)) {
      return CSVFormat.RFC4180.builder().setHeader().build().parse(in).getRecords();
    }
  }
}
