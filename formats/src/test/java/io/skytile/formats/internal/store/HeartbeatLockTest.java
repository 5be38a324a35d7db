package io.skytile.formats.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.file.Files;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On Hadoop's local file system, which has the same calls as HDFS. */
class HeartbeatLockTest {
  @TempDir java.nio.file.Path folder;

  @Test
  void aLivingHolderIsNamedAndASilentOneIsReplaced() throws IOException {
    Path home = StoredImage.path(folder);
    FileSystem fs = FileSystem.getLocal(StoredImage.CONF).getRaw();
    Files.writeString(folder.resolve("lock-7"), "a dead run");
    try (HeartbeatLock held = HeartbeatLock.acquire(fs, home, "application_1_0001", "c.csv")) {
      assertThat(folder.toFile().list()).containsExactly("lock-8");
      assertThatThrownBy(() -> HeartbeatLock.acquire(fs, home, "late", "c.csv"))
          .hasMessageContaining("another run (application_1_0001) is writing it");
      held.verify();
      Files.delete(folder.resolve("lock-8"));
      assertThatThrownBy(held::verify).hasMessageContaining("took its lock");
    }
  }
}
