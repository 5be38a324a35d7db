package io.skytile.formats.internal.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import com.github.jaiimageio.impl.plugins.tiff.TIFFImageReaderSpi;
import com.github.jaiimageio.impl.plugins.tiff.TIFFImageWriterSpi;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import javax.imageio.IIOImage;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JAI ImageIO, an independent implementation, writes what we read and reads what we write. */
class JaiTwinTest {
  private static final int WIDTH = 301;
  private static final int HEIGHT = 157;

  @ParameterizedTest
  @CsvSource({"none", "LZW", "Deflate", "ZLib", "PackBits"})
  void weReadWhatJaiWritesAsJaiReadsIt(String codec) throws IOException {
    int[] types = {
      BufferedImage.TYPE_BYTE_GRAY,
      BufferedImage.TYPE_USHORT_GRAY,
      BufferedImage.TYPE_3BYTE_BGR,
      BufferedImage.TYPE_BYTE_BINARY
    };
    for (int type : types) {
      for (int tile : new int[] {0, 128}) {
        BufferedImage image = picture(type, 4);
        byte[] file = writeWithJai(image, codec, tile);
        assertArrayEquals(samples(image.getRaster()), Tiffs.values(file), type + " in " + tile);
        assertArrayEquals(readWithJai(file), Tiffs.values(file), type + " in " + tile);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"CCITT RLE", "CCITT T.4", "CCITT T.6"})
  void faxCodecsDecode(String codec) throws IOException {
    byte[] file = writeWithJai(picture(BufferedImage.TYPE_BYTE_BINARY, 1), codec, 0);
    float[] expected = samples(picture(BufferedImage.TYPE_BYTE_BINARY, 1).getRaster());
    // JAI stores fax images with white as zero.
    for (int i = 0; i < expected.length; i++) {
      expected[i] = 1 - expected[i];
    }
    assertArrayEquals(expected, Tiffs.values(file));
  }

  @ParameterizedTest
  @ValueSource(ints = {BufferedImage.TYPE_BYTE_GRAY, BufferedImage.TYPE_3BYTE_BGR})
  void jpegDecodesAndItsDamageIsNoticed(int type) throws IOException {
    byte[] file = writeWithJai(picture(type, 1), "JPEG", 64);
    // Two conversions from YCbCr may round differently.
    assertArrayEquals(readWithJai(file), Tiffs.values(file), 1);

    Arrays.fill(file, file.length - 40, file.length, (byte) 0xFF);
    TiffFaultsTest.assertRefused(file, "tile 14", "corrupt");
  }

  @ParameterizedTest
  @EnumSource(names = {"NONE", "LZW", "DEFLATE"})
  void jaiReadsWhatWeWrite(Codec codec) throws IOException {
    float[] values = samples(picture(BufferedImage.TYPE_BYTE_GRAY, 50).getRaster());
    byte[] stored = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      stored[i] = (byte) values[i];
    }
    ImageSpec spec =
        new ImageSpec(
            WIDTH,
            HEIGHT,
            1,
            Encoding.of(SampleType.UINT8),
            Metadata.NONE,
            Compression.of(codec),
            100);
    assertThat(readWithJai(Tiffs.write(spec, stored))).isEqualTo(values);
  }

  private static BufferedImage picture(int type, int noise) {
    BufferedImage image = new BufferedImage(WIDTH, HEIGHT, type);
    Random random = new Random(7);
    for (int band = 0; band < image.getRaster().getNumBands(); band++) {
      for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
          image
              .getRaster()
              .setSample(x, y, band, x / 5 + y / 3 * (band + 1) + random.nextInt(noise));
        }
      }
    }
    return image;
  }

  private static byte[] writeWithJai(BufferedImage image, String codec, int tile)
      throws IOException {
    ImageWriter writer = new TIFFImageWriterSpi().createWriterInstance();
    ImageWriteParam options = writer.getDefaultWriteParam();
    if (!codec.equals("none")) {
      options.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      options.setCompressionType(codec);
    }
    if (tile > 0) {
      options.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
      options.setTiling(tile, tile, 0, 0);
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), options);
    }
    return file.toByteArray();
  }

  private static float[] readWithJai(byte[] file) throws IOException {
    ImageReader reader = new TIFFImageReaderSpi().createReaderInstance();
    reader.setInput(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)));
    return samples(reader.read(0).getRaster());
  }

  private static float[] samples(Raster raster) {
    float[] all = new float[WIDTH * HEIGHT * raster.getNumBands()];
    for (int band = 0; band < raster.getNumBands(); band++) {
      float[] one = raster.getSamples(0, 0, WIDTH, HEIGHT, band, (float[]) null);
      System.arraycopy(one, 0, all, band * one.length, one.length);
    }
    return all;
  }
}
