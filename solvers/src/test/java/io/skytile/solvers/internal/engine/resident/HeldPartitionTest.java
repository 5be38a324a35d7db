package io.skytile.solvers.internal.engine.resident;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.solvers.internal.engine.resident.Partitions.Pass;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeldPartitionTest {
  /** Past the spill file's buffer. */
  private static final int LAST = 100_000;

  private static final Pass<Float> INCREMENT = partition -> ++partition.state()[0][LAST];

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void retriedTaskDoesNotAdvanceTwice(boolean onDisk) throws IOException {
    HeldPartition held = hold(onDisk);
    assertThat(held.update(0, INCREMENT)).isEqualTo(1);
    assertThatThrownBy(() -> held.update(0, INCREMENT)).isInstanceOf(StateLostException.class);
    assertThat(held.update(1, INCREMENT)).isEqualTo(2);
    held.release();
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void halfChangedPartitionIsNeverUsed(boolean onDisk) throws IOException {
    HeldPartition held = hold(onDisk);
    Pass<Float> failing =
        partition -> {
          INCREMENT.apply(partition);
          throw new IOException("disk on fire");
        };
    assertThatThrownBy(() -> held.update(0, failing)).isInstanceOf(IOException.class);
    assertThatThrownBy(() -> held.update(0, INCREMENT))
        .isInstanceOf(StateLostException.class)
        .hasMessageContaining("disk on fire");
    held.release();
  }

  private HeldPartition hold(boolean onDisk) throws IOException {
    Partition partition = new Partition(0, 1, new float[2][3], new float[1][LAST + 1], 0);
    return new HeldPartition(partition, onDisk ? folder : null);
  }
}
