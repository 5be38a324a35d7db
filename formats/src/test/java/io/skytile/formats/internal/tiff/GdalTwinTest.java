package io.skytile.formats.internal.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.testing.Shared;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** GDAL reads what we write, and we read what GDAL writes, byte for byte. */
class GdalTwinTest {
  private static final Configuration CONF = new Configuration(false);

  private static final String COMPARE_WITH_RAW =
      """
      import glob, sys
      from osgeo import gdal
      gdal.UseExceptions()
      gdal.PushErrorHandler(lambda kind, number, text: print(text))
      for path in sorted(glob.glob(sys.argv[1] + "/*.tif")):
          image = gdal.Open(path)
          band = image.GetRasterBand(1)
          kind = gdal.GetDataTypeName(band.DataType)
          if kind == "Byte" and band.GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE"):
              kind = "Int8"
          codec = image.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") or "NONE"
          same = image.ReadRaster() == open(path + ".raw", "rb").read()
          print(kind.upper().replace("BYTE", "UINT8"), codec, image.RasterCount, same)
      """;

  private static final String WRITE_VARIANTS =
      """
      import itertools, sys
      import numpy as np
      from osgeo import gdal
      gdal.UseExceptions()
      random = np.random.default_rng(1)
      lossless = ["NONE", "PACKBITS", "LZW", "LZW PREDICTOR=2", "DEFLATE PREDICTOR=2", "ZSTD"]
      kinds = [(kind, lossless) for kind in ["Byte", "Int16", "UInt32", "Float64", "CInt16"]]
      kinds += [(kind, ["LZW PREDICTOR=3"]) for kind in ["Float32", "Float64"]]
      kinds += [("Float32", ["NONE NBITS=16", "ZSTD NBITS=16 PREDICTOR=3"])]
      kinds += [("CFloat32", ["NONE", "LZW"]), ("CFloat64", ["NONE", "ZSTD"])]
      kinds += [("UInt16", ["NONE NBITS=11"]), ("UInt32", ["LZW NBITS=20", "NONE NBITS=24"])]
      kinds += [("Byte", ["JPEG", "LZW NBITS=3"])]
      orders = ["ENDIANNESS=LITTLE", "ENDIANNESS=BIG BIGTIFF=YES"]
      chunks = ["BLOCKYSIZE=16", "TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=16"]
      cases = [(kind, 3, f"{codec} INTERLEAVE={interleave}") for kind, codecs in kinds
               for codec in codecs for interleave in ["PIXEL", "BAND"]]
      cases += [("Byte", 1, f"{codec} NBITS=1") for codec in ["CCITTRLE", "CCITTFAX3", "CCITTFAX4"]]
      cases += [("Byte", 3, "JPEG PHOTOMETRIC=YCBCR"), ("Byte", 4, "JPEG")]
      for (kind, bands, codec), order, chunk in itertools.product(cases, orders, chunks):
          options = f"COMPRESS={codec} {order} {chunk}".split()
          path = f"{sys.argv[1]}/{kind}-{bands}-{'-'.join(options)}.tif"
          image = gdal.GetDriverByName("GTiff").Create(
              path, 75, 37, bands, gdal.GetDataTypeByName(kind), options)
          top = 2 ** next((int(o[6:]) for o in options if o.startswith("NBITS")), 15)
          values = random.integers(0, min(top, 256 if kind == "Byte" else 30000), (2, bands, 37, 75))
          values = values[0] - 1j * values[1] if kind[0] == "C" else values[0]
          for band in range(bands):
              image.GetRasterBand(band + 1).WriteArray(values[band])
          image = None
          image = gdal.Open(path)
          open(path + ".raw", "wb").write(image.ReadRaster())
      """;

  private static final String CHECKSUM =
      """
      import sys, zlib
      from osgeo import gdal
      gdal.UseExceptions()
      gdal.SetCacheMax(64 << 20)
      image = gdal.Open(sys.argv[1])
      crc = 0
      for y in range(0, image.RasterYSize, 100):
          crc = zlib.crc32(image.ReadRaster(0, y, image.RasterXSize, 100), crc)
      print(crc)
      """;

  @TempDir Path folder;

  @Test
  void gdalReadsEverySampleTypeInEveryCodec() throws Exception {
    String python = Shared.python("osgeo");
    StringBuilder expected = new StringBuilder();
    int number = 100;
    for (SampleType type : SampleType.values()) {
      for (Codec codec : List.of(Codec.NONE, Codec.DEFLATE, Codec.ZSTD, Codec.LZW)) {
        for (int bands : new int[] {1, 3}) {
          ImageSpec spec =
              new ImageSpec(
                  131, 70, bands, Encoding.of(type), Metadata.NONE, Compression.of(codec), 32);
          byte[] samples = noise(number, (int) spec.bandRowBytes() * spec.height() * bands);
          Files.write(folder.resolve(number + ".tif"), Tiffs.write(spec, samples));
          Files.write(folder.resolve(number++ + ".tif.raw"), samples);
          expected.append(
              type.name().replace("COMPLEX_", "C") + " " + codec.name() + " " + bands + " True\n");
        }
      }
    }
    assertThat(Shared.run(python, "-c", COMPARE_WITH_RAW, folder)).isEqualTo(expected.toString());
  }

  @Test
  void weReadEveryLayoutThatGdalWrites() throws Exception {
    Shared.run(Shared.python("osgeo", "numpy"), "-c", WRITE_VARIANTS, folder);
    try (Stream<Path> all = Files.list(folder)) {
      List<Path> files = all.filter(path -> path.toString().endsWith(".tif")).sorted().toList();
      assertThat(files).hasSizeGreaterThan(300);
      for (Path path : files) {
        byte[] bytes = Files.readAllBytes(path);
        assertArrayEquals(
            Files.readAllBytes(Path.of(path + ".raw")), Tiffs.stored(bytes), path.toString());
        try (TiffFile file = Tiffs.open(bytes)) {
          assertThat(file.warnings()).as(path.toString()).isEmpty();
        }
      }
    }
  }

  @Tag("long")
  @ParameterizedTest
  @EnumSource(names = {"NONE", "ZSTD"})
  void outputOverFourGigabytesIsABigTiffThatGdalReads(Codec codec) throws Exception {
    String python = Shared.python("osgeo");
    int rows = 100;
    ImageSpec spec =
        new ImageSpec(
            32_768,
            33_000,
            1,
            Encoding.of(SampleType.UINT32),
            Metadata.NONE,
            Compression.of(codec),
            rows);
    byte[] noise = noise(1, (int) spec.bandRowBytes() * rows);
    Function<Integer, byte[]> samples =
        run -> {
          byte[] bytes = noise.clone();
          SampleBytes.putInt(bytes, run, run);
          return bytes;
        };
    Path path = folder.resolve("large.tif");
    try (StagedOutput staged =
        StagedOutput.begin(CONF, new org.apache.hadoop.fs.Path(path.toUri()), false)) {
      ImageOutput output = ImageOutput.create(staged, spec);
      List<Receipt> receipts =
          IntStream.range(0, spec.height() / rows)
              .parallel()
              .mapToObj(run -> write(output, run * rows, rows, samples.apply(run)))
              .toList();
      output.assemble(CONF, receipts);
      staged.commit();
    }
    CRC32 crc = new CRC32();
    IntStream.range(0, spec.height() / rows).forEach(run -> crc.update(samples.apply(run)));

    assertThat(Files.size(path)).isGreaterThan(1L << 32);
    try (InputStream in = Files.newInputStream(path)) {
      assertThat(in.readNBytes(4)).containsExactly('I', 'I', 43, 0);
    }
    assertThat(Shared.run(python, "-c", CHECKSUM, path).strip())
        .isEqualTo(Long.toString(crc.getValue()));
  }

  private static Receipt write(ImageOutput output, int top, int rows, byte[] samples) {
    try (RunWriter writer = output.open(CONF, top, rows)) {
      writer.writeStored(new Window(0, top, output.spec().width(), rows), samples);
      return writer.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] noise(long seed, int length) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }
}
