package io.skytile.cli.cluster;

import static io.skytile.cli.cluster.MemoryBucket.ROOT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.formats.internal.store.OutputLock;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a real server cannot be made to do on cue. */
class ObjectStoreFaultsTest {
  private static final List<byte[]> FRAMES =
      List.of(Survey.image(120, 120, 1, ""), Survey.image(120, 120, 2, ""));
  private static final Path LEDGER = new Path(ROOT + "/ledger");

  private static Run run(String line) {
    return Run.of(List.of((line.replace("~", ROOT) + " " + MemoryBucket.OPTION).split(" ")));
  }

  private static MemoryBucket withFrames() throws IOException {
    MemoryBucket bucket = MemoryBucket.empty();
    for (int i = 0; i < FRAMES.size(); i++) {
      bucket.put("/in/f" + i + ".fits", FRAMES.get(i));
    }
    return bucket;
  }

  private static Map<String, String> results(MemoryBucket bucket) {
    Map<String, String> results = new TreeMap<>();
    for (String key : bucket.files()) {
      if (key.startsWith("/out/") && !key.contains("/.")) {
        results.put(key, DigestUtils.md5Hex(bucket.read(key)));
      }
    }
    return results;
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "extract ~/in -o ~/out/c.csv",
        "filter mean ~/in -o ~/out/",
        "stack mean ~/in -o ~/out/mean.fits"
      })
  void aRunThatDiesAtAnyRequestLeavesOnlyWholeFilesAndIsResumed(String command) throws IOException {
    String line = command + " --threads=1 --resume";
    MemoryBucket bucket = withFrames();
    run(line).ends(0);
    Map<String, String> clean = results(bucket);
    assertThat(clean).isNotEmpty();

    int changes = 0;
    for (boolean died = true; died; changes++) {
      bucket = withFrames();
      bucket.dieAfter(changes);
      run(line);
      died = bucket.revive();
      assertThat(clean).as("after %d changes", changes).containsAllEntriesOf(results(bucket));

      Run second = run(line);
      assertThat(second.exit()).as("after %d changes: %s", changes, second.err()).isZero();
      assertThat(results(bucket)).as("after %d changes", changes).isEqualTo(clean);
      run(line).ends(0, "Nothing to do");
    }
    assertThat(changes).isGreaterThan(15);
  }

  @Test
  void aResultThatWasEditedToTheSameSizeIsNotTakenForTheRunsOwn() throws IOException {
    MemoryBucket bucket = withFrames();
    for (String line : List.of("extract ~/in -o ~/out/c.csv", "filter mean ~/in -o ~/out/")) {
      run(line).ends(0);
      String result = line.startsWith("extract") ? "/out/c.csv" : "/out/f1.fits";
      bucket.put(result, new byte[bucket.read(result).length]);

      run(line + " --resume").ends(1, result + ": it already exists");
    }
  }

  @Test
  void aWatchedFileCountsAsDoneExactlyIfItsPartHasAppeared() throws IOException {
    boolean died = true;
    for (int changes = 0; died; changes++) {
      MemoryBucket bucket = MemoryBucket.empty();
      PartFolder parts = new PartFolder(bucket.getConf(), new Path(ROOT + "/out"), Map.of(), false);
      try (PartFolder.Writing first = parts.begin()) {
        Path draft = first.draft("csv");
        bucket.create(draft).close();
        bucket.dieAfter(changes);
        first.publish(draft, Map.of("f.fits", new PartFolder.Done(1, 1, "", List.of(0))));
      } catch (IOException death) {
        assertThat(death).hasMessageContaining("the client has died");
      }
      died = bucket.revive();

      try (PartFolder.Writing second = parts.begin()) {
        assertThat(second.filesDone()).as("after %d", changes).isEqualTo(results(bucket).size());
      }
    }
  }

  @Test
  void aStoreWhoseListingsLagIsRefused() throws IOException {
    MemoryBucket bucket = withFrames();
    bucket.hideFromListings(key -> !key.startsWith("/in/"));

    run("extract ~/in -o ~/out/c.csv").ends(1, "does not list a file that was just written");
    assertThat(results(bucket)).isEmpty();
  }

  @Test
  void ofTwoRunsThatFindNoLockTheLaterGivesWay() throws IOException {
    MemoryBucket bucket = MemoryBucket.empty();
    bucket.mkdirs(LEDGER);
    try (OutputLock first = OutputLock.acquire(bucket.getConf(), LEDGER, "out")) {
      // The second looks before the first's claim is there, and again after writing its own.
      bucket.hideFromListings(key -> bucket.files().size() == 1);

      assertThatThrownBy(() -> OutputLock.acquire(bucket.getConf(), LEDGER, "out"))
          .hasMessageContaining("another run (process ");
      first.verify();
    }
    assertThat(bucket.files()).isEmpty();
  }

  @Test
  void aHolderWhoseClaimWasTakenCannotCommit() throws IOException {
    MemoryBucket bucket = MemoryBucket.empty();
    bucket.mkdirs(LEDGER);
    try (OutputLock stalled = OutputLock.acquire(bucket.getConf(), LEDGER, "out")) {
      bucket.revive();
      try (OutputLock next = OutputLock.acquire(bucket.getConf(), LEDGER, "out")) {
        next.verify();
        assertThatThrownBy(stalled::verify).hasMessageContaining("another run took its lock");
      }
    }
  }
}
