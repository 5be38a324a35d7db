package io.skytile.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ForwardingFile;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.decode.Statistics;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.Shared;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real files from many writers, against what astropy and GDAL read from them. */
class ExpectedValuesTest {
  private static final Configuration CONF = new Configuration(false);

  @TestFactory
  Stream<DynamicTest> everyRowIsReproduced() throws IOException {
    List<String> lines = Files.readAllLines(Shared.path("data/expected.tsv"));
    return lines.stream()
        .skip(1)
        .map(line -> line.split("\t"))
        .map(row -> DynamicTest.dynamicTest(row[0] + "[" + row[1] + "]", () -> check(row)));
  }

  /** The counts are those of GDAL's mask bands. */
  @ParameterizedTest
  @CsvSource({"tiff/cog_rgb_mask.tif, 258351", "tiff/cog_rgba.tif, 325292"})
  void masksAndAlphaHidePixels(String name, long valid) throws IOException {
    try (ImageFile file = open(name)) {
      ImageInfo image = file.images().get(0);

      assertThat(Statistics.of(file.reader(image), image.bounds(), image.encoding()).valid())
          .isEqualTo(valid);
    }
  }

  private static ImageFile open(String name) throws IOException {
    return ImageFiles.open(new Path(Shared.path("data/" + name).toUri()), CONF);
  }

  private static void check(String[] row) throws IOException {
    try (ImageFile whole = open(row[0])) {
      // The table has the samples beneath a TIFF's mask or alpha band too.
      ImageFile file =
          whole.format() == Format.TIFF && whole instanceof ForwardingFile masked
              ? masked.content()
              : whole;
      int index = Integer.parseInt(row[1]);
      ImageInfo image =
          file.images().stream().filter(each -> each.index() == index).findFirst().orElseThrow();
      ImageReader reader = file.reader(image);
      // The table has physical values for FITS, and stored ones for the rest.
      Encoding physical = image.encoding();
      Encoding encoding =
          file.format() == Format.FITS
              ? physical
              : new Encoding(physical.type(), 1, 0, physical.nodata());
      Statistics actual = Statistics.of(reader, image.bounds(), encoding);

      assertThat(image.width() + " " + image.height() + " " + image.bands() + " " + actual.valid())
          .as(row[0])
          .isEqualTo(String.join(" ", row[2], row[3], row[4], row[5]));
      if (actual.valid() == 0) {
        return;
      }
      double min = Double.parseDouble(row[6]);
      double max = Double.parseDouble(row[7]);
      // The table has 12 digits. Only JPEG leaves a decoder any freedom.
      double share = row[0].matches("(?i).*jpeg.*") ? 0.02 : 1e-11;
      double slack = share * Math.max(Math.abs(min), Math.abs(max));
      assertThat(actual.min()).as(row[0]).isCloseTo(min, within(slack));
      assertThat(actual.max()).as(row[0]).isCloseTo(max, within(slack));
      assertThat(actual.mean()).as(row[0]).isCloseTo(Double.parseDouble(row[8]), within(slack));

      Window probe = new Window(Integer.parseInt(row[9]), Integer.parseInt(row[10]), 1, 1);
      double value = Double.parseDouble(row[11]);
      Encoding ofBand = image.metadata().encodingOf(0, physical);
      value = encoding == physical ? value : ofBand.offset() + ofBand.scale() * value;
      assertThat((double) reader.read(probe).samples()[0])
          .as(row[0])
          .isCloseTo(value, within(slack + Math.ulp((float) value)));
    }
  }
}
