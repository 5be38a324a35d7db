package io.skytile.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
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

  private static void check(String[] row) throws IOException {
    try (ImageFile file = ImageFiles.open(new Path(Shared.path("data/" + row[0]).toUri()), CONF)) {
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
