package io.skytile.solvers.internal.resident;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.solvers.internal.resident.Bundles.Pass;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeldBundleTest {
  /** Past the spill file's buffer. */
  private static final int LAST = 100_000;

  private static final Pass<Float> INCREMENT = bundle -> ++bundle.state()[0][LAST];

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void retriedTaskDoesNotAdvanceTwice(boolean onDisk) throws IOException {
    HeldBundle held = hold(onDisk);
    assertThat(held.update(0, INCREMENT)).isEqualTo(1);
    assertThatThrownBy(() -> held.update(0, INCREMENT)).isInstanceOf(StateLostException.class);
    assertThat(held.update(1, INCREMENT)).isEqualTo(2);
    held.release();
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void halfChangedBundleIsNeverUsed(boolean onDisk) throws IOException {
    HeldBundle held = hold(onDisk);
    Pass<Float> failing =
        bundle -> {
          INCREMENT.apply(bundle);
          throw new IOException("disk on fire");
        };
    assertThatThrownBy(() -> held.update(0, failing)).isInstanceOf(IOException.class);
    assertThatThrownBy(() -> held.update(0, INCREMENT))
        .isInstanceOf(StateLostException.class)
        .hasMessageContaining("disk on fire");
    held.release();
  }

  private HeldBundle hold(boolean onDisk) throws IOException {
    Bundle bundle = new Bundle(0, 1, new float[2][3], new float[1][LAST + 1], 0);
    return onDisk ? HeldBundle.onDisk(bundle, folder) : HeldBundle.inMemory(bundle);
  }
}
