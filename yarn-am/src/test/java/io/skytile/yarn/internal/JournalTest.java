package io.skytile.yarn.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.yarn.internal.Journal.Entry;
import io.skytile.yarn.internal.Journal.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  @Test
  void aReaderGetsEachEntryOnceAndOnlyWhole(@TempDir Path folder) throws IOException {
    FileSystem fs = FileSystem.getLocal(new Configuration()).getRawFileSystem();
    Staging staging = new Staging(fs, new org.apache.hadoop.fs.Path(folder.toUri()));
    Journal.Reader reader = new Journal.Reader(staging, 1);
    assertThat(reader.readNew()).isEmpty();
    try (Journal.Writer writer = new Journal.Writer(staging, 1)) {
      writer.add(Kind.OUT, "Größe\n2");
      writer.add(Kind.EXIT_CODE, "3");
    }
    Path file = folder.resolve("journal-1");
    byte[] whole = Files.readAllBytes(file);

    Files.write(file, Arrays.copyOf(whole, whole.length - 1));
    assertThat(reader.readNew()).containsExactly(new Entry(Kind.OUT, "Größe\n2"));
    Files.write(file, whole);
    assertThat(reader.readNew()).containsExactly(new Entry(Kind.EXIT_CODE, "3"));
    assertThat(reader.readNew()).isEmpty();
  }
}
