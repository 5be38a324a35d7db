package io.skytile.formats.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.table.TableReader;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClosingTest {
  @TempDir java.nio.file.Path folder;

  /** The local disk under another scheme, with streams that fail to close. */
  public static final class StuckFileSystem extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("stuck:///");
    }

    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
      return new FSDataInputStream(super.open(path, bufferSize)) {
        @Override
        public void close() throws IOException {
          super.close();
          throw new IOException("stuck");
        }
      };
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"00010203", "1f8b0800ffffffff", "49492a00ffffff7f"})
  void aBadImageIsReportedThoughItCannotBeClosed(String hex) throws IOException {
    Path path = stuck(HexFormat.of().parseHex(hex));

    assertBadInputFirst(catchThrowable(() -> ImageFiles.open(path, conf())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"PAR1\u0015", "A,B\n1,2\n"})
  void aBadTableIsReportedThoughItCannotBeClosed(String text) throws IOException {
    Path path = stuck(text.getBytes(StandardCharsets.UTF_8));

    assertBadInputFirst(catchThrowable(() -> TableReader.open(path, conf(), List.of("X_IMAGE"))));
  }

  @Test
  void allAreClosedAndTheFirstFailureIsThrown() {
    IOException first = new IOException("first");
    IOException second = new IOException("second");
    List<String> closed = new ArrayList<>();
    List<Closeable> resources =
        List.of(failing(first), failing(second), failing(first), () -> closed.add("last"));

    assertThatThrownBy(() -> Closing.all(resources)).isSameAs(first);
    assertThat(first.getSuppressed()).containsExactly(second);
    assertThat(closed).containsExactly("last");
  }

  private static Closeable failing(IOException failure) {
    return () -> {
      throw failure;
    };
  }

  private static void assertBadInputFirst(Throwable failure) {
    assertThat(failure).isInstanceOf(BadInputException.class);
    assertThat(failure.getSuppressed()).extracting(Throwable::getMessage).contains("stuck");
  }

  private Path stuck(byte[] content) throws IOException {
    return new Path("stuck", null, Files.write(folder.resolve("bad"), content).toString());
  }

  private static Configuration conf() {
    Configuration conf = new Configuration();
    conf.setClass("fs.stuck.impl", StuckFileSystem.class, FileSystem.class);
    return conf;
  }
}
