package io.skytile.formats.internal.write;

import static io.skytile.formats.testing.StoredImage.CONF;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.testing.Shared;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Other programs read what we write. */
class PeerReadersTest {
  private static final Path SCRIPT = Shared.ROOT.resolve("formats/src/test/python/read_back.py");

  @TempDir Path folder;

  @Test
  void astropyAndGdalReadEveryTypeAndCodec() throws IOException, InterruptedException {
    String python = Shared.python("astropy", "osgeo");
    List<Path> files = new ArrayList<>();
    for (Pairing pairing : Pairing.all().stream().filter(Pairing::isAllowed).toList()) {
      for (int bands : new int[] {1, 3}) {
        StoredImage image =
            StoredImage.random(101, 23, bands, pairing.type(), bands)
                .with(Compression.of(pairing.codec()))
                .with(Metadata.NONE.withHistory("skytile convert 'caf\u00e9}\n.tif' b"));
        Path file = image.write(folder.resolve(pairing.fileName(bands)));
        Files.write(Path.of(file + ".expected"), image.samples());
        files.add(file);
      }
    }

    assertThat(Shared.run(python, SCRIPT, "equal", folder)).contains(files.size() + " files equal");
    assertThat(fitsverify(files, "-q")).isNotEmpty().allMatch(l -> l.startsWith("verification OK"));
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT32", "FLOAT64"})
  void funpackRestoresQuantisedFloatsWithinHalfAStep(SampleType type) throws Exception {
    int width = 10_300;
    double[] values = new Random(3).doubles(width * 12).map(v -> (float) (100 + 35 * v)).toArray();
    for (int x = 0; x < width; x++) {
      values[x] = 7.25;
      values[width + x] = Double.NaN;
      values[3 * width + x] = x % 9 == 0 ? Double.NaN : values[3 * width + x];
    }
    values[2 * width] = 0x1p100;
    ByteBuffer stored = ByteBuffer.allocate(values.length * type.bytes());
    stored.order(ByteOrder.LITTLE_ENDIAN);
    for (double value : values) {
      stored =
          type == SampleType.FLOAT32 ? stored.putFloat((float) value) : stored.putDouble(value);
    }
    ImageSpec spec = ImageSpec.of(width, 6, 2, Encoding.of(type), Metadata.NONE);
    Path packed =
        new StoredImage(spec, stored.array())
            .with(new Compression(Codec.RICE, 16))
            .write(folder.resolve("q.fits.fz"));

    Shared.run(Shared.program("funpack"), packed);

    float[] theirs = physical(folder.resolve("q.fits"));
    assertThat(physical(packed)).isEqualTo(theirs);
    double bias = 0;
    for (int i = 0; i < values.length; i++) {
      // Uniform noise over 35 has a deviation of 10. The first three rows cannot be quantised.
      double allowed = i < 3 * width ? 0 : 1.3 * 10 / 16 / 2;
      if (Double.isNaN(values[i]) != Float.isNaN(theirs[i])
          || Math.abs(theirs[i] - values[i]) > allowed) {
        throw new AssertionError("Sample " + i + " is " + theirs[i] + ", not " + values[i]);
      }
      bias += Double.isNaN(values[i]) ? 0 : (theirs[i] - values[i]) / values.length;
    }
    assertThat(Math.abs(bias)).isLessThan(0.003);
    assertThat(Files.size(packed)).isLessThan(values.length * 2L);
    assertThat(fitsverify(List.of(packed), "-q").get(0)).startsWith("verification OK");
  }

  private static float[] physical(Path path) throws IOException {
    try (ImageFile file = ImageFiles.open(StoredImage.path(path), CONF)) {
      ImageInfo image = file.images().get(0);
      return file.reader(image).read(image.bounds()).samples();
    }
  }

  @Test
  void everyRealHeaderGivesValidFits() throws IOException, InterruptedException {
    List<Path> files = new ArrayList<>();
    for (String kind : List.of("fits", "tiff", "envi")) {
      try (Stream<Path> names = Files.list(Shared.path("data/" + kind))) {
        for (Path source : names.filter(Files::isRegularFile).sorted().toList()) {
          if (!source.toString().endsWith(".hdr") && !source.toString().endsWith(".bz2")) {
            writeHeadersOf(source, files);
          }
        }
      }
    }
    assertThat(fitsverify(files, "-q", "-e"))
        .hasSizeGreaterThan(200)
        .allMatch(line -> line.startsWith("verification OK"));
  }

  private void writeHeadersOf(Path source, List<Path> files) throws IOException {
    try (ImageFile file = ImageFiles.open(StoredImage.path(source), CONF)) {
      for (ImageInfo image : file.images()) {
        Encoding encoding = image.encoding();
        for (Codec codec : List.of(Codec.NONE, Codec.DEFLATE)) {
          if (!new Pairing(ImageFormat.FITS, codec, encoding.type()).isAllowed()) {
            continue;
          }
          String name = source.getFileName() + "-" + image.index() + "-" + codec + ".fits";
          files.add(
              StoredImage.random(4, 3, image.bands(), encoding.type(), 1)
                  .with(encoding)
                  .with(image.metadata())
                  .with(Compression.of(codec))
                  .write(folder.resolve(name)));
        }
      }
    }
  }

  private static List<String> fitsverify(List<Path> files, String... options) throws IOException {
    ProcessBuilder command = new ProcessBuilder(Shared.program("fitsverify"));
    command.command().addAll(List.of(options));
    files.stream()
        .map(Path::toString)
        .filter(name -> name.endsWith(".fits") || name.endsWith(".fz"))
        .forEach(command.command()::add);
    byte[] output = command.redirectErrorStream(true).start().getInputStream().readAllBytes();
    return new String(output, StandardCharsets.UTF_8).lines().toList();
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({"big.fits,none", "big.fits.fz,rice", "big.tif,none", "big.tif,zstd", "big.img,none"})
  void anOutputOverFourGigabytesReadsBack(String name, String codec) throws Exception {
    String python = Shared.python("astropy", "osgeo");
    int width = 32_768;
    int height = 34_000;
    // Row y is this noise from its sample y on, so no two rows are equal and none compresses.
    byte[] noise = new byte[4 * (width + height)];
    new Random(1).nextBytes(noise);
    Path expected = Files.write(folder.resolve("noise"), noise);
    Path file = folder.resolve(name);
    ImageSpec spec =
        ImageSpec.of(width, height, 1, Encoding.of(SampleType.INT32), Metadata.NONE)
            .withCompression(Compression.of(Codec.parse(codec)));
    try (StagedOutput staged = StagedOutput.begin(CONF, StoredImage.path(file), false)) {
      ImageOutput output = ImageOutput.create(staged, spec);
      List<Receipt> receipts = new ArrayList<>();
      byte[] row = new byte[4 * width];
      for (int top = 0; top < height; top += 1000) {
        try (RunWriter out = output.open(CONF, top, 1000)) {
          for (int y = top; y < top + 1000; y++) {
            System.arraycopy(noise, 4 * y, row, 0, row.length);
            out.writeStored(new Window(0, y, width, 1), row);
          }
          receipts.add(out.finish());
        }
      }
      output.assemble(CONF, receipts);
      staged.commit();
    }

    assertThat(Files.size(file)).isGreaterThan(1L << 32);
    assertThat(Shared.run(python, SCRIPT, "rows", file, expected)).contains("rows equal");
    if (name.contains(".fits")) {
      assertThat(fitsverify(List.of(file), "-q").get(0)).startsWith("verification OK");
    }
  }
}
