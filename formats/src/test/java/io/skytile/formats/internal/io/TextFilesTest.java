package io.skytile.formats.internal.io;

import static io.skytile.formats.internal.Reads.CONF;
import static io.skytile.formats.internal.Reads.assertRefused;
import static io.skytile.formats.internal.Reads.hadoop;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFilesTest {
  private static final List<String> LINES = List.of("café.fits", "", "5 µm – b, [c]");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "windows-1252,false"
  })
  void everyEncodingAndLineEndGivesTheSameLines(String charset, boolean mark) throws IOException {
    for (String end : List.of("\n", "\r\n", "\r")) {
      String text = (mark ? "\ufeff" : "") + String.join(end, LINES) + end;
      Path file = Files.write(folder.resolve("list.txt"), text.getBytes(charset));
      assertThat(TextFiles.readLines(hadoop(file), CONF)).isEqualTo(LINES);
    }
  }

  @Test
  void binaryAndOversizedFilesAreRefused() {
    byte[] binary = {1, 2, 3, 4, 0, 0, 5, 6, 7, 8};
    assertRefused(() -> TextFiles.read(new MemorySource("a.txt", binary), 99), "a.txt", "not text");
    assertRefused(() -> TextFiles.read(new MemorySource("a.txt", binary), 9), "a.txt", "limit");
  }
}
