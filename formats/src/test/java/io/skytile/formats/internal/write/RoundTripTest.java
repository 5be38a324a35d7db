package io.skytile.formats.internal.write;

import static io.skytile.formats.testing.StoredImage.CONF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.LocalStore;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
  @TempDir Path folder;

  @Provide
  Arbitrary<Pairing> allowed() {
    return Arbitraries.of(Pairing.all().stream().filter(Pairing::isAllowed).toList());
  }

  @Property(tries = 400, seed = "20240611")
  void anyRunsAndTilesGiveBackTheSameSamples(
      @ForAll("allowed") Pairing pairing,
      @ForAll @IntRange(min = 1, max = 130) int width,
      @ForAll @IntRange(min = 1, max = 40) int height,
      @ForAll @IntRange(min = 1, max = 4) int bands,
      @ForAll @IntRange(min = 1, max = 40) int runRows,
      @ForAll @IntRange(min = 1, max = 140) int tileWidth,
      @ForAll @IntRange(min = 1, max = 20) int tileHeight)
      throws IOException {
    StoredImage image =
        StoredImage.random(width, height, bands, pairing.type(), width)
            .with(Compression.of(pairing.codec()));
    Path scratch = Files.createTempDirectory("round-trip");
    Path file = scratch.resolve(pairing.fileName(bands));
    try {
      image.write(CONF, StoredImage.path(file), runRows, new TileSize(tileWidth, tileHeight));
      if (pairing.format() == ImageFormat.PNG) {
        assertThat(readPng(file, pairing.type().bytes())).isEqualTo(image.samples());
      } else {
        StoredImage back = StoredImage.read(file);
        assertThat(back.spec().encoding()).isEqualTo(image.spec().encoding());
        assertThat(back.spec().bounds()).isEqualTo(image.spec().bounds());
        assertThat(back.samples()).isEqualTo(image.samples());
      }
    } finally {
      new LocalStore().delete(StoredImage.path(scratch));
    }
  }

  private static byte[] readPng(Path file, int bytes) throws IOException {
    java.awt.image.Raster png = ImageIO.read(file.toFile()).getRaster();
    int area = png.getWidth() * png.getHeight();
    byte[] samples = new byte[area * png.getNumBands() * bytes];
    for (int i = 0; i < area * png.getNumBands(); i++) {
      int value = png.getSample(i % png.getWidth(), i % area / png.getWidth(), i / area);
      SampleBytes.put(samples, i * bytes, bytes, value);
    }
    return samples;
  }

  @Test
  void aTypeThatDoesNotFitIsRefusedByName() {
    List<Pairing> refused = Pairing.all().stream().filter(pair -> !pair.isAllowed()).toList();
    assertThat(refused).isNotEmpty();
    for (Pairing pairing : refused) {
      StoredImage image =
          StoredImage.random(3, 3, 1, pairing.type(), 1).with(Compression.of(pairing.codec()));
      assertThatThrownBy(() -> image.write(folder.resolve(pairing.fileName(1))))
          .isInstanceOf(OutputException.class)
          .hasMessageContaining("cannot hold " + SampleBytes.name(pairing.type()));
    }
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.fits", "a.fits.fz", "a.tif", "a.img"})
  void scaleAndNodataSurvive(String name) throws IOException {
    List<Encoding> encodings =
        List.of(
            new Encoding(SampleType.INT16, 0.25, -3.5, -32768L),
            new Encoding(SampleType.UINT8, 1, 0, 255L),
            new Encoding(SampleType.UINT16, 1, 0, 0L),
            new Encoding(SampleType.UINT32, 1, 0, 4294967295L),
            new Encoding(SampleType.UINT64, 1, 0, -1L));
    for (Encoding encoding : encodings) {
      StoredImage image = StoredImage.random(40, 9, 2, encoding.type(), 1).with(encoding);
      if (name.endsWith(".fz") && encoding.type() == SampleType.UINT64) {
        assertThatThrownBy(() -> image.write(folder.resolve(name)))
            .hasMessageContaining("rice cannot hold uint64");
        continue;
      }
      StoredImage back = StoredImage.read(image.write(folder.resolve(name)));
      assertThat(back.spec().encoding()).isEqualTo(encoding);
      assertThat(back.samples()).isEqualTo(image.samples());
    }
  }

  @Test
  void aFloatNodataValueBecomesNanInFits() throws IOException {
    byte[] samples = new byte[8];
    SampleBytes.put(samples, 0, 4, Float.floatToIntBits(-9999.9f));
    SampleBytes.put(samples, 4, 4, Float.floatToIntBits(5));
    Encoding encoding = new Encoding(SampleType.FLOAT32, 1, 0, -9999.9);
    StoredImage image = new StoredImage(ImageSpec.of(2, 1, 1, encoding, Metadata.NONE), samples);

    byte[] back = StoredImage.read(image.write(folder.resolve("a.fits"))).samples();

    assertThat(Float.intBitsToFloat((int) SampleBytes.get(back, 0, 4))).isNaN();
    assertThat(Float.intBitsToFloat((int) SampleBytes.get(back, 4, 4))).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.fits", "a.fits.fz", "a.tif", "a.img", "a.png"})
  void aStoreWithoutConcatGetsTheSameBytes(String name) throws IOException {
    Configuration conf = new Configuration(CONF);
    conf.set("fs.store.impl", AppendOnlyStore.class.getName());
    StoredImage image = StoredImage.random(50, 20, 3, SampleType.UINT16, 1);
    Path remote = folder.resolve("remote").resolve(name);
    TileSize tile = new TileSize(16, 4);

    image.write(conf, new org.apache.hadoop.fs.Path("store", null, remote.toString()), 7, tile);
    image.write(conf, StoredImage.path(folder.resolve(name)), 7, tile);

    assertThat(remote).hasSameBinaryContentAs(folder.resolve(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.fits", "a.fits.fz"})
  void aRunThatIsTriedTwiceCountsOnceAndAMissingOneIsRefused(String name) throws IOException {
    StoredImage image = StoredImage.random(50, 20, 2, SampleType.INT32, 1);
    TileSize tile = new TileSize(50, 4);
    Path file = folder.resolve(name);
    try (StagedOutput staged = StagedOutput.begin(CONF, StoredImage.path(file), false)) {
      ImageOutput output = ImageOutput.create(staged, image.spec());
      Receipt top = image.writeRun(CONF, output, 0, 11, tile);
      try (RunWriter dying = output.open(CONF, 11, 9)) {
        dying.writeStored(new io.skytile.tiling.Window(0, 11, 50, 1), new byte[400]);
      }
      assertThatThrownBy(() -> output.assemble(CONF, List.of(top))).hasMessageContaining("row 11");
      Receipt bottom = image.writeRun(CONF, output, 11, 9, tile);
      image.writeRun(CONF, output, 0, 11, tile);
      output.assemble(CONF, List.of(bottom, top));
      staged.commit();
    }
    assertThat(StoredImage.read(file).samples()).isEqualTo(image.samples());
  }

  /** The local disk under another scheme, standing in for an object store. */
  public static final class AppendOnlyStore extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("store:///");
    }

    @Override
    public boolean hasPathCapability(org.apache.hadoop.fs.Path path, String capability) {
      return false;
    }

    @Override
    public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}
  }
}
