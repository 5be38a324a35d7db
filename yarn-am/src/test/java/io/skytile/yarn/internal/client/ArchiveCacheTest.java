package io.skytile.yarn.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.yarn.internal.ShippedFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.ZipFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveCacheTest {
  @TempDir Path folder;

  @Test
  void uploadsOnceForEachContent() throws IOException {
    List<String> uploads = new ArrayList<>();
    ShippedFile first = cache(uploads::add).runtime(jar("one"));

    assertThat(cache(uploads::add).runtime(jar("one"))).isEqualTo(first);
    assertThat(uploads).hasSize(1);
    assertThat(cache(uploads::add).runtime(jar("two")).path()).isNotEqualTo(first.path());
    try (ZipFile zip = new ZipFile(new File(first.path().toUri()))) {
      assertThat(zip.getInputStream(zip.getEntry("a.jar"))).hasContent("one");
    }
  }

  @Test
  void aJobThatLosesTheRaceUsesTheWinnersFile() throws IOException {
    List<File> jars = jar("one");
    List<ShippedFile> winner = new ArrayList<>();
    Consumer<String> overtake =
        uploadBegins -> {
          try {
            winner.add(cache(note -> {}).runtime(jars));
            Thread.sleep(20);
          } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
          }
        };

    ShippedFile loser = cache(overtake).runtime(jars);

    // YARN refuses a file whose time has changed since submission.
    assertThat(winner).containsExactly(loser);
    assertThat(folder.resolve("cache").toFile().list()).containsExactly(loser.path().getName());
  }

  private ArchiveCache cache(Consumer<String> notes) throws IOException {
    FileSystem fs = FileSystem.getLocal(new Configuration()).getRawFileSystem();
    return new ArchiveCache(
        fs, new org.apache.hadoop.fs.Path(folder.resolve("cache").toUri()), notes);
  }

  private List<File> jar(String content) throws IOException {
    return List.of(Files.writeString(folder.resolve("a.jar"), content).toFile());
  }
}
