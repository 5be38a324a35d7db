package io.skytile.formats.internal.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerTest {
  private static final Configuration CONF = StoredImage.CONF;
  private static final Map<String, String> SETTINGS = Map.of("--threshold", "3.0");
  private static final List<InputStamp> INPUTS =
      List.of(new InputStamp("/a.fits", 10, 1, ""), new InputStamp("/b \"é\"\n.fits", 20, 2, ""));

  @TempDir Path folder;

  @Test
  void aJournalCutAtAnyByteKeepsItsWholeLines() throws IOException {
    stopAfterBothInputs("c.csv");
    Path journal = folder.resolve(".c.csv.ledger/000001.jsonl");
    byte[] whole = Files.readAllBytes(journal);
    for (int length = 0; length <= whole.length; length++) {
      Files.write(journal, Arrays.copyOf(whole, length));
      // A line is whole at its closing brace.
      long lines =
          IntStream.range(0, Math.min(whole.length, length + 1))
              .filter(i -> whole[i] == '\n')
              .count();
      assertThat(open("c.csv").resumed()).as("%d bytes", length).isEqualTo(Math.max(0, lines - 1));
    }
  }

  @Test
  void rowsThatWereLostAreDoneAgain() throws IOException {
    Path part = stopAfterBothInputs("c.csv");
    Files.writeString(part, "a\n");
    Ledger ledger = open("c.csv");
    assertThat(ledger.pending()).containsExactly(1);
    Files.delete(part);
    assertThat(open("c.csv").pending()).containsExactly(0, 1);
  }

  @Test
  void anOutputOfTheLongestNameHasALedger() throws IOException {
    String name = "x".repeat(251) + ".csv";
    stopAfterBothInputs(name);
    assertThat(open(name).resumed()).isEqualTo(2);
    assertThat(open(name.replace("x.", "y.")).resumed()).isZero();
  }

  @Test
  void twoRunsCannotWriteOneOutput() throws IOException {
    Ledger late = open("c.csv");
    try (LedgerRun first = open("c.csv").begin()) {
      assertThatThrownBy(() -> open("c.csv").begin()).hasMessageContaining("another run (process ");
      Files.writeString(folder.resolve("c.csv"), "done");
      first.commit("");
    }
    assertThatThrownBy(late::begin).hasMessageContaining("another run wrote it meanwhile");
    open("c.csv").begin().close();
  }

  @Test
  void aFailedCommitLeavesTheWorkAndNoClaimOnTheFileInTheWay() throws IOException {
    stopAfterBothInputs("c.csv");
    try (LedgerRun run = open("c.csv").begin()) {
      run.stage(file -> false).create().close();
      Files.writeString(folder.resolve("c.csv"), "another's");
      assertThatThrownBy(() -> run.commit("")).hasMessageContaining("already exists");
    }
    Ledger ledger = open("c.csv");
    assertThat(ledger.resumed()).isEqualTo(2);
    assertThat(ledger.ownsOutput()).isFalse();
  }

  @Test
  void aFileThatCouldNotBeOpenedIsTriedAgainOnceItCanBe() throws IOException {
    Path file = folder.resolve("locked.fits");
    Ledger ledger = open("c.csv");
    try (LedgerRun run = ledger.begin()) {
      ledger.skip(0, new BadInputException(file.toString(), "there is no such file", "Check."));
      ledger.finish(1, InputResult.NOTHING);
      run.flush();
    }
    assertThat(open("c.csv").faults()).singleElement().asString().endsWith("no such file. Check.");
    Files.createFile(file);
    assertThat(open("c.csv").pending()).containsExactly(0);
  }

  @Test
  void aNewerVersionIsRefused() throws IOException {
    stopAfterBothInputs("c.csv");
    Path journal = folder.resolve(".c.csv.ledger/000001.jsonl");
    Files.writeString(journal, Files.readString(journal).replace("\"version\":1", "\"version\":2"));
    assertThatThrownBy(() -> open("c.csv")).hasMessageContaining("ledger version 2");
  }

  private Ledger open(String output) throws IOException {
    RunPolicy bulk = new RunPolicy(false, RunPolicy.Mode.RESUME, SETTINGS, "", fault -> {});
    return Ledger.ofFile(CONF, StoredImage.path(folder.resolve(output)), bulk, false, INPUTS);
  }

  /** Returns the part that holds their rows. */
  private Path stopAfterBothInputs(String output) throws IOException {
    Ledger ledger = open(output);
    try (LedgerRun run = ledger.begin()) {
      Path part = Path.of(run.stage(file -> false).scratch().toUri().getPath(), "part");
      Files.writeString(part, "a\nb\n");
      for (int input = 0; input < 2; input++) {
        InputResult.Rows rows =
            new InputResult.Rows(0, List.of(new Chunk("part", 2L * input, 2, 1)));
        ledger.finish(
            input, new InputResult(List.of(rows), List.of(), List.of("a note"), List.of()));
      }
      run.flush();
      return part;
    }
  }
}
