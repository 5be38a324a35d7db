package io.skytile.formats.internal.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import com.sun.management.ThreadMXBean;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TiffFaultsTest {
  private static final String TILE = "tile 3 (at column 16, row 16)";

  private static TiffFixture tiled(Scheme scheme) {
    TiffFixture file = new TiffFixture(32, 32).with(scheme).tiles(16, 16);
    file.victim = 3;
    return file;
  }

  static void assertRefused(byte[] file, String... words) {
    assertThatThrownBy(() -> Tiffs.values(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("Cannot read " + Tiffs.NAME + ": ")
        .hasMessageNotContaining("\n")
        .hasMessageContainingAll(words);
  }

  private static List<String> warnings(byte[] bytes) throws IOException {
    try (TiffFile file = Tiffs.open(bytes)) {
      return file.warnings();
    }
  }

  private static byte[] resized(byte[] bytes, int change) {
    return Arrays.copyOf(bytes, bytes.length + change);
  }

  @ParameterizedTest
  @EnumSource(names = {"NONE", "LZW", "DEFLATE", "ZSTD", "PACKBITS"})
  void oneMissingPixelByteIsAnError(Scheme scheme) {
    assertRefused(resized(tiled(scheme).toBytes(), -1), TILE, "but the file has");
    assertRefused(resized(new TiffFixture(9, 4).with(scheme).tiles(0, 1).toBytes(), -1), "strip 3");
  }

  @ParameterizedTest
  @EnumSource(names = {"NONE", "LZW", "DEFLATE", "ZSTD", "PACKBITS"})
  void shortTileIsAnErrorThatNamesIt(Scheme scheme) {
    TiffFixture file = tiled(scheme);
    file.beforeCodec = raw -> resized(raw, -1);
    assertRefused(file.toBytes(), TILE, "255 of 256 bytes");
    file.beforeCodec = raw -> raw;
    file.afterCodec = stored -> resized(stored, -stored.length / 2);
    assertRefused(file.toBytes(), TILE);
  }

  @ParameterizedTest
  @EnumSource(names = {"LZW", "DEFLATE", "ZSTD", "PACKBITS"})
  void tileThatDecodesToTooMuchIsAnError(Scheme scheme) {
    TiffFixture file = tiled(scheme);
    file.beforeCodec = raw -> resized(raw, 100);
    assertRefused(file.toBytes(), TILE, "corrupt");
  }

  @ParameterizedTest
  @EnumSource(names = {"DEFLATE", "ZSTD"})
  void checksumIsCheckedAndOtherTilesStayReadable(Scheme scheme) throws IOException {
    byte[] bytes = tiled(scheme).toBytes();
    bytes[bytes.length - 1] ^= 1;
    assertRefused(bytes, TILE, "check");
    try (TiffFile file = Tiffs.open(bytes)) {
      assertThat(Tiffs.reader(file).read(new Window(15, 16, 1, 1)).samples()).containsExactly(57);
    }
  }

  @Test
  void undefinedLzwCodeIsAnError() {
    TiffFixture file = tiled(Scheme.LZW);
    file.afterCodec =
        stored -> {
          Arrays.fill(stored, 20, 24, (byte) 0xFF);
          return stored;
        };
    assertRefused(file.toBytes(), TILE, "before defining it");
  }

  @Test
  void missingPaddingAndTrailingJunkAreWarnings() throws IOException {
    byte[] whole = new TiffFixture(10, 10).tiles(16, 16).toBytes();
    int padding = 6 * 16 + 6;
    assertArrayEquals(Tiffs.values(whole), Tiffs.values(resized(whole, -padding)));
    assertThat(warnings(resized(whole, -padding)))
        .containsExactly("scene.tif: the padding after its last pixel is missing");
    assertRefused(resized(whole, -padding - 1), "tile 0");

    assertArrayEquals(Tiffs.values(whole), Tiffs.values(resized(whole, 100)));
    assertThat(warnings(resized(whole, 100)))
        .containsExactly("scene.tif: 100 bytes at its end belong to no image");
  }

  @Test
  void brokenLaterDirectoryLosesNoPixel() throws IOException {
    TiffFixture file = new TiffFixture(2, 1);
    file.nextDirectory = 1 << 20;
    assertArrayEquals(new float[] {0, 7}, Tiffs.values(file.toBytes()));
    assertThat(warnings(file.toBytes())).singleElement().asString().contains("IFD 1");
  }

  @Test
  void everyTruncationIsRefused() {
    byte[] whole = tiled(Scheme.DEFLATE).toBytes();
    for (int length = 0; length < whole.length; length++) {
      assertRefused(Arrays.copyOf(whole, length), "the file");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "259, 34887, LERC",
    "259, 50001, WebP",
    "259, 6, old-style JPEG",
    "259, 12345, compression 12345",
    "259, 4, fax coding of 1 band(s) of 8 bits",
    "317, 34892, predictor 34892",
    "317, 3, predictor 3 on 8-bit",
    "339, 3, sample format 3 with 8 bits",
    "258, 65, 65 bits",
    "32997, 2, ImageDepth"
  })
  void unsupportedFeatureIsRefusedByName(int tag, long value, String name) {
    assertRefused(tiled(Scheme.LZW).tag(tag, value).toBytes(), name, "is not supported");
  }

  @Test
  void unsupportedBandsAreRefusedByName() {
    TiffFixture file = new TiffFixture(4, 4);
    file.bands = 3;
    assertRefused(file.tag(262, 6).toBytes(), "YCbCr");
    assertRefused(file.tag(258, 5, 6, 5).toBytes(), "different number of bits");
  }

  @Test
  void missingOrShortTagIsNamed() {
    assertRefused(tiled(Scheme.LZW).tag(256).toBytes(), "ImageWidth", "missing");
    assertRefused(tiled(Scheme.LZW).tag(325).toBytes(), "TileByteCounts", "missing");
    assertRefused(tiled(Scheme.LZW).tag(324, 300).toBytes(), "TileOffsets", "too few");
    assertRefused(tiled(Scheme.LZW).tag(322, 0).toBytes(), "size of 0");
  }

  @Test
  void loopOfDirectoriesIsRefused() {
    TiffFixture file = new TiffFixture(2, 1);
    file.nextDirectory = 8;
    assertRefused(file.toBytes(), "loop at byte 8");
  }

  @Test
  void endlessChainOfDirectoriesIsRefused() {
    TiffFixture file = new TiffFixture(2, 1);
    file.nextDirectory = 1000;
    ByteBuffer bytes = ByteBuffer.wrap(Arrays.copyOf(file.toBytes(), 1 << 20));
    for (int at = 1000; at + 6 <= bytes.capacity(); at += 6) {
      bytes.order(ByteOrder.LITTLE_ENDIAN).putInt(at + 2, at + 6);
    }
    assertRefused(bytes.array(), "IFDs, and the limit is 131072");
  }

  @Test
  void claimPastALimitIsRefusedWithoutAllocating() {
    assertRefusedCheaply(tiled(Scheme.LZW).tag(256, 0xFFFF_FFFFL).toBytes(), "pixels on a side");
    assertRefusedCheaply(tiled(Scheme.LZW).tag(277, 70_000).toBytes(), "bands");
    assertRefusedCheaply(
        tiled(Scheme.LZW).tag(256, 1 << 28).tag(257, 1 << 28).toBytes(), "strips or tiles");
    assertRefusedCheaply(
        tiled(Scheme.LZW).tag(322, 65_536).tag(323, 65_536).toBytes(), "one decoded tile");
    assertRefusedCheaply(tiled(Scheme.LZW).tag(322, 1 << 28).toBytes(), "one row");
    assertRefusedCheaply(
        tiled(Scheme.JPEG).tag(322, 20_000).tag(323, 20_000).toBytes(), "JPEG or fax");

    TiffFixture big = new TiffFixture(2, 1).tag(33922, 0, 0);
    big.big = true;
    ByteBuffer bytes = ByteBuffer.wrap(big.toBytes()).order(ByteOrder.LITTLE_ENDIAN);
    int lastCount = 24 + 20 * ((int) bytes.getLong(16) - 1) + 4;
    assertRefusedCheaply(bytes.putLong(lastCount, 1L << 60).array(), "bytes of tag values");
    assertRefusedCheaply(bytes.putLong(16, -1).array(), "tags in one IFD");
  }

  private static void assertRefusedCheaply(byte[] file, String what) {
    // The first refusal loads classes.
    assertRefused(file, what, "the limit is");
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    assertRefused(file, what);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(1 << 20);
  }

  @Test
  void failureOfTheFileSystemIsNotBlamedOnTheFile() throws IOException {
    byte[] bytes = tiled(Scheme.DEFLATE).toBytes();
    IOException outage = new IOException("no DataNode has the block");
    ByteSource flaky =
        new ByteSource() {
          @Override
          public String name() {
            return Tiffs.NAME;
          }

          @Override
          public long length() {
            return bytes.length;
          }

          @Override
          public void read(long position, byte[] out, int offset, int length) throws IOException {
            if (position > 0) {
              throw outage;
            }
            System.arraycopy(bytes, 0, out, offset, length);
          }

          @Override
          public void close() {}
        };
    try (TiffFile file = TiffFile.open(flaky)) {
      assertThatThrownBy(() -> Tiffs.reader(file).read(new Window(0, 0, 1, 1))).isSameAs(outage);
    }
  }
}
