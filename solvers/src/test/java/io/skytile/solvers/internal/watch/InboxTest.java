package io.skytile.solvers.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.solvers.internal.watch.Inbox.Arrival;
import io.skytile.tiling.internal.placement.BlockMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InboxTest {
  private static final long EPOCH = 1_800_000_000_000L;
  private static final long ALL = Long.MAX_VALUE;
  private static final BadInputException FAULT = new BadInputException("/a", "short", "Copy it.");

  private final Set<InputFile> open = new HashSet<>();
  private final Inbox inbox = new Inbox(1000, files -> open, 0);

  private static InputFile file(String name, long size, long millis) {
    Path path = new Path("file:///" + name);
    return new InputFile(
        new FileEntry(path, false, size, EPOCH + millis, 1, new BlockMap(List.of())), "");
  }

  private List<Arrival> listAndTake(long now, InputFile... files) throws IOException {
    inbox.update(List.of(files), now, EPOCH + now);
    return inbox.take(ALL);
  }

  @Test
  void aFileIsTakenOnceItHasStoodStill() throws IOException {
    assertThat(listAndTake(1000, file("a", 10, 900))).isEmpty();
    InputFile grown = file("a", 20, 1700);
    assertThat(listAndTake(2000, grown)).isEmpty();
    assertThat(listAndTake(2999, grown)).isEmpty();
    assertThat(listAndTake(3000, grown)).containsExactly(new Arrival(grown, 1700));
    assertThat(listAndTake(4000, grown)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"-1000000, 5000", "1000000, 6000"})
  void aWrongDateNeitherHurriesNorDelays(long modified, long arrived) throws IOException {
    InputFile moved = file("a", 10, modified);
    listAndTake(5000);
    assertThat(listAndTake(6000, moved)).isEmpty();
    assertThat(listAndTake(7000, moved)).containsExactly(new Arrival(moved, arrived));
  }

  @Test
  void aFileThatIsHeldOpenWaits() throws IOException {
    InputFile file = file("a", 10, 0);
    open.add(file);
    listAndTake(0, file);
    assertThat(listAndTake(60_000, file)).isEmpty();
    assertThat(inbox.backlog()).containsExactly(file);
    open.clear();
    assertThat(listAndTake(61_000, file)).hasSize(1);
  }

  @Test
  void aFailedFileIsTriedLessAndLessOftenAndNamedOnce() throws IOException {
    InputFile file = file("a", 10, 0);
    List<Long> tries = new ArrayList<>();
    List<Long> named = new ArrayList<>();
    for (long now = 0; now <= 40_000; now += 1000) {
      if (!listAndTake(now, file).isEmpty()) {
        tries.add(now);
        inbox.failed(file, FAULT, now);
      }
      if (!inbox.newlyBad(now).isEmpty()) {
        named.add(now);
      }
    }
    assertThat(tries).containsExactly(1000L, 3000L, 7000L, 15_000L, 31_000L);
    assertThat(named).containsExactly(Inbox.PATIENCE_MILLIS);

    InputFile mended = file("a", 20, 40_500);
    listAndTake(41_000, mended);
    assertThat(inbox.faults()).isEmpty();
    assertThat(listAndTake(42_000, mended)).hasSize(1);
  }

  @Test
  void theOldestGoFirstAndVanishedOnesAreDropped() throws IOException {
    InputFile early = file("z", 1 << 20, 0);
    InputFile late = file("a", 1 << 20, 0);
    listAndTake(0, file("gone", 1, 0), early);
    inbox.update(List.of(late, early), 500, EPOCH);
    inbox.update(List.of(late, early), 2000, EPOCH);
    assertThat(inbox.take(1)).map(Arrival::file).containsExactly(early);
    assertThat(inbox.take(ALL)).map(Arrival::file).containsExactly(late);
  }

  @Test
  void percentilesAreRightToOnePercent() {
    Latencies latencies = new Latencies();
    assertThat(latencies.seconds(0.95)).isZero();
    LongStream.rangeClosed(1, 10_000).forEach(latencies::add);
    assertThat(latencies.seconds(0.5)).isBetween(5.0, 5.05);
    assertThat(latencies.seconds(0.95)).isBetween(9.5, 9.595);
    assertThat(latencies.seconds(1)).isEqualTo(10);
  }
}
