package io.skytile.formats.internal.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.grid.Region;
import io.skytile.tiling.internal.grid.RegionPlanner;
import io.skytile.tiling.internal.placement.BlockMap;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class TiffPropertiesTest {
  private static final List<Scheme> SCHEMES =
      List.of(Scheme.NONE, Scheme.LZW, Scheme.DEFLATE, Scheme.ZSTD, Scheme.PACKBITS);

  @Provide
  Arbitrary<TiffFixture> files() {
    return Arbitraries.randomValue(TiffPropertiesTest::anyFile);
  }

  static TiffFixture anyFile(Random random) {
    TiffFixture file = new TiffFixture(1 + random.nextInt(90), 1 + random.nextInt(40));
    file.bands = 1 + random.nextInt(2) * random.nextInt(6);
    file.planar = random.nextBoolean();
    file.big = random.nextBoolean();
    file.order = random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    file.scheme = SCHEMES.get(random.nextInt(SCHEMES.size()));
    file.tiles(16 * random.nextInt(2) * (1 + random.nextInt(4)), 1 + random.nextInt(45));
    file.format = 1 + random.nextInt(3);
    boolean odd = file.format != 3 && random.nextInt(3) == 0;
    file.bits = odd ? 1 + random.nextInt(64) : 64 >> random.nextInt(file.format == 3 ? 2 : 4);
    file.predictor =
        odd || !file.scheme.predicts() ? 1 : 1 + random.nextInt(file.format == 3 ? 3 : 2);
    long seed = random.nextLong();
    int run = 1 + random.nextInt(2) * random.nextInt(200);
    file.pixels =
        (x, y, band) -> new Random(seed + (x + 90L * y) / run * 7919 + band * 104_729L).nextLong();
    return file;
  }

  @Property(seed = "20", tries = 1200)
  void anyWindowHoldsTheSamplesThatWereStored(
      @ForAll("files") TiffFixture fixture, @ForAll Random random) throws IOException {
    try (TiffFile file = Tiffs.open(fixture.toBytes())) {
      ImageReader reader = Tiffs.reader(file);
      int size = reader.info().encoding().type().bytes();
      assertThat(file.warnings()).isEmpty();
      for (int i = 0; i < 5; i++) {
        Window window = i == 2 ? reader.info().bounds() : anyWindow(fixture, random);
        int first = random.nextInt(fixture.bands);
        int bands = 1 + random.nextInt(fixture.bands - first);
        assertArrayEquals(
            expected(fixture, window, first, bands, size),
            Tiffs.stored(reader, window, first, bands));
      }
    }
  }

  @Property(seed = "21", tries = 300)
  void valuesOfAWindowEqualTheSameCropOfTheWhole(
      @ForAll("files") TiffFixture fixture, @ForAll Random random) throws IOException {
    fixture.victim = random.nextInt(4);
    fixture.afterCodec = bytes -> fixture.chunkHeight < fixture.height ? new byte[0] : bytes;
    fixture.nodata = random.nextBoolean() ? "1" : "";
    byte[] bytes = fixture.toBytes();
    float[] whole = Tiffs.values(bytes);
    Window window = anyWindow(fixture, random);
    float[] crop = new float[(int) window.area() * fixture.bands];
    for (int row = 0; row < window.height() * fixture.bands; row++) {
      int line = row / window.height() * fixture.height + window.y() + row % window.height();
      System.arraycopy(
          whole, line * fixture.width + window.x(), crop, row * window.width(), window.width());
    }
    try (TiffFile file = Tiffs.open(bytes)) {
      assertArrayEquals(crop, Tiffs.reader(file).read(window).samples());
    }
  }

  @Property(seed = "22", tries = 300)
  void layoutNamesExactlyTheBytesThatRowsNeed(@ForAll("files") TiffFixture fixture)
      throws IOException {
    RecordingSource source = new RecordingSource(fixture.toBytes(), new BitSet());
    try (TiffFile file = TiffFile.open(source)) {
      ImageReader reader = Tiffs.reader(file);
      PixelLayout layout = reader.layout();
      BitSet owned = new BitSet();
      for (int top = 0; top < fixture.height; top += layout.rowStep()) {
        int rows = Math.min(layout.rowStep(), fixture.height - top);
        BitSet named = new BitSet();
        for (ByteRange range : layout.ranges(top, rows)) {
          named.set((int) range.offset(), (int) range.end());
        }
        source.touched.clear();
        reader.read(new Window(0, top, fixture.width, rows));
        assertThat(source.touched).isEqualTo(named);
        assertThat(named.intersects(owned)).as("a byte with two owners").isFalse();
        owned.or(named);
      }
    }
  }

  @Property(seed = "24", tries = 200)
  void everyRowHasOneOwnerAtAnySplitSize(@ForAll("files") TiffFixture fixture) throws IOException {
    byte[] bytes = fixture.toBytes();
    try (TiffFile file = Tiffs.open(bytes)) {
      ImageReader reader = Tiffs.reader(file);
      long headerAndOneRow = reader.layout().ranges(0, 1).get(0).end();
      for (long size = headerAndOneRow - 1; size <= headerAndOneRow + 1; size++) {
        BlockMap blocks = BlockMap.local(bytes.length, size);
        int next = 0;
        for (Region region :
            RegionPlanner.plan(reader.info().bounds(), reader.layout(), blocks, size)) {
          assertThat(region.rows().y()).isEqualTo(next);
          next = region.rows().bottom();
        }
        assertThat(next).isEqualTo(fixture.height);
      }
    }
  }

  @Property(seed = "23", tries = 400)
  void whatIsWrittenReadsBack(@ForAll SampleType type, @ForAll Random random) throws IOException {
    Codec codec = List.of(Codec.NONE, Codec.DEFLATE, Codec.ZSTD, Codec.LZW).get(random.nextInt(4));
    ImageSpec spec =
        new ImageSpec(
            1 + random.nextInt(120),
            1 + random.nextInt(50),
            1 + random.nextInt(4),
            Encoding.of(type),
            Metadata.NONE,
            Compression.of(codec),
            random.nextInt(20));
    byte[] samples = new byte[(int) spec.bandRowBytes() * spec.height() * spec.bands()];
    int levels = 1 << random.nextInt(9);
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (byte) random.nextInt(levels);
    }
    byte[] file = Tiffs.write(spec, samples);
    assertThat(Tiffs.info(file).encoding()).isEqualTo(spec.encoding());
    assertArrayEquals(samples, Tiffs.stored(file));
  }

  private static Window anyWindow(TiffFixture fixture, Random random) {
    int x = random.nextInt(fixture.width);
    int y = random.nextInt(fixture.height);
    return new Window(
        x, y, 1 + random.nextInt(fixture.width - x), 1 + random.nextInt(fixture.height - y));
  }

  static byte[] expected(TiffFixture fixture, Window window, int first, int bands, int size) {
    byte[] out = new byte[(int) window.area() * bands * size];
    int at = 0;
    for (int band = first; band < first + bands; band++) {
      for (int y = window.y(); y < window.bottom(); y++) {
        for (int x = window.x(); x < window.right(); x++) {
          long top = fixture.pixels.at(x, y, band) << (64 - fixture.bits);
          long value =
              fixture.format == 2 ? top >> (64 - fixture.bits) : top >>> (64 - fixture.bits);
          for (int i = 0; i < size; i++) {
            out[at++] = (byte) (value >>> 8 * i);
          }
        }
      }
    }
    return out;
  }

  private record RecordingSource(byte[] bytes, BitSet touched) implements ByteSource {
    @Override
    public String name() {
      return Tiffs.NAME;
    }

    @Override
    public long length() {
      return bytes.length;
    }

    @Override
    public void read(long position, byte[] out, int offset, int length) {
      System.arraycopy(bytes, (int) position, out, offset, length);
      touched.set((int) position, (int) position + length);
    }

    @Override
    public void close() {}
  }
}
