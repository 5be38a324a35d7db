package io.skytile.formats.internal;

import static io.skytile.formats.testing.FitsBuilder.BLOCK;
import static io.skytile.formats.testing.FitsBuilder.axes;
import static io.skytile.formats.testing.FitsBuilder.samples;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.decode.Statistics;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.Shared;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sparse files of 40 GB, and a gzip stream larger than the heap, in a JVM of 256 MB. */
class LargeOffsetsTest {
  private static final int SIDE = 100_000;
  private static final long BYTES = 4L * SIDE * SIDE;
  private static final long[] MARKS = {(1L << 31) + 4, (1L << 32) + 4, (1L << 35) + 4, BYTES - 4};

  @TempDir Path folder;

  @Test
  void pixelsAtAnyOffsetAreFoundInASmallHeap() throws Exception {
    byte[] header = new FitsBuilder().image(32, axes(SIDE, SIDE), new byte[0], "").bytes();
    List<Object> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.addAll(List.of("-Xmx256m", "-cp", System.getProperty("java.class.path")));
    command.addAll(
        List.of(Probe.class.getName(), sparse("a.fits", header), sparse("a.img", new byte[0])));
    Files.writeString(
        folder.resolve("a.hdr"),
        "ENVI\nsamples=100000\nlines=100000\nbands=1\ndata type=3\nbyte order=1\n");
    command.addAll(List.of(farHeap(), giantGzip()));

    assertThat(Shared.run(command.toArray()).lines())
        .contains(
            "a.fits [1.0, 2.0, 3.0, 4.0]",
            "a.img [1.0, 2.0, 3.0, 4.0]",
            "far.fz Statistics[valid=4, min=1.0, max=4.0, mean=2.5]")
        .anyMatch(
            line -> line.startsWith("giant.fits.gz Statistics[valid=83886080, min=0.0, max=9.0"));
  }

  private Path sparse(String name, byte[] header) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
      file.write(header);
      for (int mark = 0; mark < MARKS.length; mark++) {
        file.seek(header.length + MARKS[mark]);
        file.writeInt(mark + 1);
      }
    }
    return folder.resolve(name);
  }

  /** One tile at each mark of a heap with 64-bit descriptors. */
  private Path farHeap() throws IOException {
    ByteBuffer rows = ByteBuffer.allocate(16 * MARKS.length);
    Arrays.stream(MARKS).forEach(mark -> rows.putLong(4).putLong(mark));
    byte[] start =
        new FitsBuilder()
            .image(8, axes(), new byte[0], "")
            .hdu(
                "XTENSION='BINTABLE' BITPIX=8 NAXIS=2 NAXIS1=16 NAXIS2=4 PCOUNT=40000000000 GCOUNT=1"
                    + " TFIELDS=1 TTYPE1='COMPRESSED_DATA' TFORM1='1QB' ZIMAGE=T ZBITPIX=32"
                    + " ZNAXIS=2 ZNAXIS1=1 ZNAXIS2=4 ZCMPTYPE='NOCOMPRESS'",
                rows.array())
            .bytes();
    return sparse("far.fz", Arrays.copyOf(start, 2 * BLOCK + rows.capacity()));
  }

  /** 320 MiB of pixels, in members that are compressed once and repeated. */
  private Path giantGzip() throws IOException {
    Path path = folder.resolve("giant.fits.gz");
    byte[] member = FitsBuilder.gzip(Arrays.copyOf(samples(32, 9), 1 << 20));
    try (OutputStream out = Files.newOutputStream(path)) {
      out.write(
          FitsBuilder.gzip(
              new FitsBuilder().image(32, axes(8192, 10240), new byte[0], "").bytes()));
      for (int i = 0; i < 320; i++) {
        out.write(member);
      }
    }
    return path;
  }

  static final class Probe {
    public static void main(String[] files) throws IOException {
      for (String name : files) {
        try (ImageFile file = Reads.open(Path.of(name))) {
          System.out.println(Path.of(name).getFileName() + " " + probe(Reads.first(file)));
        }
      }
    }

    private static Object probe(ImageReader reader) throws IOException {
      if (reader.info().width() != SIDE) {
        return Statistics.of(reader, reader.info().bounds(), reader.info().encoding());
      }
      List<Float> found = new ArrayList<>();
      for (long mark : MARKS) {
        Window pixel = new Window((int) (mark / 4 % SIDE), (int) (mark / 4 / SIDE), 1, 1);
        found.add(reader.read(pixel.grow(9, 9, reader.info().bounds())).get(pixel.x(), pixel.y()));
      }
      return found;
    }
  }
}
