package io.skytile.formats.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.testing.StoredImage;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PassingFaultsTest {
  @TempDir java.nio.file.Path folder;

  /** Fails every second request of each kind, or every read of a file named lost. */
  public static final class Flaky extends RawLocalFileSystem {
    private final Set<String> failedLast = ConcurrentHashMap.newKeySet();

    @Override
    public URI getUri() {
      return URI.create("flaky:///");
    }

    private void stumble(String request) throws IOException {
      if (!failedLast.remove(request)) {
        failedLast.add(request);
        throw new IOException("Connection reset by peer");
      }
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
      File file = pathToFile(path);
      if (!file.exists()) {
        throw new FileNotFoundException(path.toString());
      }
      return new FileStatus(
          file.length(), file.isDirectory(), 1, 1 << 20, file.lastModified(), makeQualified(path));
    }

    @Override
    public FileStatus[] listStatus(Path path) throws IOException {
      stumble("list " + path);
      return super.listStatus(path);
    }

    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
      stumble("open " + path);
      FSDataInputStream in = super.open(path, bufferSize);
      return new FSDataInputStream(
          new FSInputStream() {
            @Override
            public void seek(long position) throws IOException {
              if (path.getName().contains("lost")) {
                throw new IOException("Input/output error");
              }
              if (failedLast.add("read " + path + " " + position)) {
                throw new IOException("Connection reset by peer");
              }
              in.seek(position);
            }

            @Override
            public long getPos() throws IOException {
              return in.getPos();
            }

            @Override
            public boolean seekToNewSource(long position) {
              return false;
            }

            @Override
            public int read() throws IOException {
              return in.read();
            }

            @Override
            public void close() throws IOException {
              in.close();
            }
          });
    }
  }

  private static Configuration conf() {
    Configuration conf = new Configuration();
    conf.set("fs.flaky.impl", Flaky.class.getName());
    return conf;
  }

  @Test
  void failedListingsOpensAndReadsAreTriedAgain() throws IOException {
    StoredImage image = StoredImage.random(20, 10, 1, SampleType.INT16, 1);
    image.write(folder.resolve("a.fits"));
    List<InputFile> files = InputLister.list(List.of("flaky://" + folder), conf());
    assertThat(files).hasSize(1);
    assertThat(StoredImage.read(conf(), files.get(0).entry().path()).samples())
        .isEqualTo(image.samples());
  }

  @Test
  void aLastingFaultIsStillNoBadFile() throws IOException {
    StoredImage.random(20, 10, 1, SampleType.INT16, 1).write(folder.resolve("lost.fits"));
    assertThatThrownBy(() -> StoredImage.read(conf(), new Path("flaky://" + folder + "/lost.fits")))
        .isNotInstanceOf(BadInputException.class)
        .hasMessageContainingAll("lost.fits in several tries", "--resume");
  }
}
