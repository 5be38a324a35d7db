package io.skytile.formats.internal.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.ReadCounter;
import io.skytile.formats.testing.Shared;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LargeTiffTest {
  private static final int SIDE = 200_000;
  private static final int START = 4096;
  private static final long[] FAR = {(1L << 31) + 5, (1L << 32) + 5, (1L << 35) + 5};

  @TempDir Path folder;

  /** Prints the sum of each window, given as x, y, width and height, in a JVM of its own. */
  public static void main(String[] words) throws IOException {
    try (TiffFile file = open(Path.of(words[0]))) {
      for (int i = 1; i < words.length; i++) {
        int[] box = Arrays.stream(words[i].split(",")).mapToInt(Integer::parseInt).toArray();
        double sum = 0;
        for (float value :
            Tiffs.reader(file).read(new Window(box[0], box[1], box[2], box[3])).samples()) {
          sum += value;
        }
        System.out.print((long) sum + " ");
      }
    }
  }

  private static TiffFile open(Path path) throws IOException {
    return TiffFile.open(
        ByteSources.open(new org.apache.hadoop.fs.Path(path.toUri()), new Configuration(false)));
  }

  private static String sumsWithHeap(String heap, Path file, String... windows) throws Exception {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Object[] start = {
      java,
      "-Xmx" + heap,
      "-cp",
      System.getProperty("java.class.path"),
      LargeTiffTest.class.getName(),
      file
    };
    Object[] command = Arrays.copyOf(start, start.length + windows.length);
    System.arraycopy(windows, 0, command, start.length, windows.length);
    return Shared.run(command).lines().reduce("", (earlier, last) -> last).strip();
  }

  @Test
  void oneGiantPlainStripSplitsByRowsAndIsReadFarPastFourGigabytes() throws Exception {
    TiffFixture giant = new TiffFixture(SIDE, SIDE);
    giant.big = true;
    Path path = folder.resolve("giant.tif");
    String[] windows = new String[FAR.length];
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.write(giant.head(new long[] {START}, new long[] {(long) SIDE * SIDE}));
      file.setLength(START + (long) SIDE * SIDE);
      for (int i = 0; i < FAR.length; i++) {
        file.seek(START + FAR[i]);
        file.write(11 * (i + 1));
        windows[i] = FAR[i] % SIDE + "," + FAR[i] / SIDE + ",1,1";
      }
    }
    assertThat(sumsWithHeap("256m", path, windows)).isEqualTo("11 22 33");
    try (TiffFile file = open(path)) {
      assertThat(Tiffs.reader(file).layout().rowStep()).isEqualTo(1);
      assertThat(Tiffs.reader(file).layout().ranges(190_000, 2))
          .containsExactly(new ByteRange(START + 190_000L * SIDE, 2L * SIDE));
    }
  }

  @Test
  void compressedTilesAreFoundFarPastFourGigabytes() throws IOException {
    TiffFixture one = new TiffFixture(16, 16).with(Scheme.LZW).tiles(16, 16);
    byte[] small = one.toBytes();
    byte[] tile =
        Arrays.copyOfRange(small, one.head(new long[1], new long[1]).length, small.length);
    TiffFixture three = new TiffFixture(48, 16).with(Scheme.LZW).tiles(16, 16);
    three.big = true;
    Path path = folder.resolve("scattered.tif");
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.write(three.head(FAR, new long[] {tile.length, tile.length, tile.length}));
      for (long offset : FAR) {
        file.seek(offset);
        file.write(tile);
      }
    }
    try (TiffFile file = open(path)) {
      for (int x = 0; x < 48; x += 16) {
        assertArrayEquals(
            Tiffs.values(small), Tiffs.reader(file).read(new Window(x, 0, 16, 16)).samples());
      }
    }
  }

  @Test
  void compressedStripLargerThanTheHeapStreams() throws Exception {
    int side = 16_384;
    Path body = folder.resolve("body");
    try (OutputStream out =
        new DeflaterOutputStream(Files.newOutputStream(body), new Deflater(1), 1 << 16)) {
      byte[] row = new byte[side];
      for (int y = 0; y < side; y++) {
        row[y] = 1;
        out.write(row);
      }
    }
    byte[] head =
        new TiffFixture(side, side)
            .with(Scheme.DEFLATE)
            .head(new long[] {START}, new long[] {Files.size(body)});
    Path path = Files.write(folder.resolve("strip.tif"), Arrays.copyOf(head, START));
    Files.write(path, Files.readAllBytes(body), StandardOpenOption.APPEND);
    assertThat(sumsWithHeap("48m", path, "0,99,16384,1", "0,16383,16384,1")).isEqualTo("100 16384");
  }

  private static TiffFixture justTooLargeToDecodeWhole(Scheme scheme) {
    TiffFixture strip = new TiffFixture(1030, 1024).with(scheme).samples(1, 64);
    strip.predictor = scheme.predicts() ? 2 : 1;
    // Blank rows make the longest LZW strings, and noise the shortest.
    strip.pixels =
        (x, y, band) -> y / 256 % 2 == 0 ? 0 : (x * 2_654_435_761L + y) * y >>> 9 & 0xFFF;
    assertThat(8L * strip.width * strip.height).isGreaterThan(CompressedChunks.MOST_WHOLE_BYTES);
    return strip;
  }

  @ParameterizedTest
  @EnumSource(names = {"LZW", "DEFLATE", "ZSTD", "PACKBITS"})
  void giantStripIsDecodedOnceInRasterOrderAndTwiceInAnyOther(Scheme scheme) throws IOException {
    TiffFixture strip = justTooLargeToDecodeWhole(scheme);
    Path path = Files.write(folder.resolve("strip.tif"), strip.toBytes());
    try (TiffFile file = open(path)) {
      ImageReader reader = Tiffs.reader(file);
      Window all = reader.info().bounds();
      long before = ReadCounter.ofThread().bytes();
      for (int y = 0; y < strip.height; y += 128) {
        for (int x = 0; x < strip.width; x += 400) {
          assertWindow(strip, reader, new Window(x, y, 400, 128).grow(9, 9, all));
        }
      }
      assertThat(ReadCounter.ofThread().bytes() - before).isBetween(1L, Files.size(path));
      Random random = new Random(5);
      for (int i = 0; i < 60; i++) {
        assertWindow(strip, reader, new Window(random.nextInt(990), random.nextInt(990), 30, 30));
      }
      assertThat(ReadCounter.ofThread().bytes() - before).isLessThan(2 * Files.size(path));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LZW", "DEFLATE", "ZSTD", "PACKBITS"})
  void damageAtTheEndOfAGiantStripIsAnError(Scheme scheme) {
    TiffFixture strip = justTooLargeToDecodeWhole(scheme);
    strip.pixels = (x, y, band) -> 0;
    strip.victim = 0;
    boolean hasChecksum = scheme == Scheme.DEFLATE || scheme == Scheme.ZSTD;
    strip.beforeCodec = raw -> Arrays.copyOf(raw, raw.length - (hasChecksum ? 0 : 1));
    byte[] bytes = strip.toBytes();
    bytes[bytes.length - 1] ^= (byte) (hasChecksum ? 1 : 0);
    TiffFaultsTest.assertRefused(bytes, "strip 0", hasChecksum ? "check" : "8437759 of 8437760");
  }

  private static void assertWindow(TiffFixture strip, ImageReader reader, Window window)
      throws IOException {
    assertArrayEquals(
        TiffPropertiesTest.expected(strip, window, 0, 1, 8), Tiffs.stored(reader, window, 0, 1));
  }
}
