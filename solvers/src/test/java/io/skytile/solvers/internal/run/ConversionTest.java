package io.skytile.solvers.internal.run;

import static io.skytile.formats.testing.StoredImage.CONF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.testing.Engines;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConversionTest {
  private static final StoredImage SMALL = StoredImage.random(30, 20, 1, SampleType.INT16, 1);

  @TempDir Path folder;

  private Job job(String input, String output, boolean overwrite, ImageFormat format)
      throws IOException {
    Configuration conf = new Configuration(CONF);
    conf.setLong("fs.local.block.size", 10_000);
    ImageTarget target =
        new ImageTarget(
            conf, folder + "/" + output, overwrite, Compression.DEFAULT, format, "skytile x");
    return new ImageSink(
            Chain.of(InputLister.list(List.of(folder + "/" + input), conf)),
            target,
            new TileSize(17, 6))
        .job();
  }

  private Outcome convert(String input, String output) throws IOException {
    return job(input, output, false, null).run(Engines.get());
  }

  @ParameterizedTest
  @EnumSource(names = {"UINT32", "FLOAT64"})
  void valuesAndWcsSurviveEveryFormat(SampleType type) throws IOException {
    List<String> cards = List.of("CRPIX1  = 12.5", "CTYPE1  = 'RA---TAN'", "BUNIT   = 'Jy'");
    StoredImage image = StoredImage.random(50, 70, 2, type, 1).with(Metadata.ofCards(cards));
    image.write(folder.resolve("12:30 [a], b.fits"));

    assertThat(job("12:30 [a], b.fits", "b.tif", false, null).workload().splits())
        .hasSizeGreaterThan(1);
    convert("12:30 [a], b.fits", "b.tif");
    convert("b.tif", "c.img");
    convert("c.hdr", "d.fits.fz");

    StoredImage back = StoredImage.read(folder.resolve("d.fits.fz"));
    assertThat(back.samples()).isEqualTo(image.samples());
    Metadata metadata = back.spec().metadata();
    assertThat(Cards.of(metadata.cards()).number("CRPIX1")).hasValue(12.5);
    assertThat(metadata.unit()).isEqualTo("Jy");
    assertThat(metadata.cards())
        .filteredOn(card -> card.startsWith("HISTORY skytile x"))
        .hasSize(3);
  }

  @Test
  void aFolderKeepsNamesAndSubfoldersAndSkipsBadFiles() throws IOException {
    SMALL.write(folder.resolve("in/a.fits.fz"));
    SMALL.write(folder.resolve("in/night 2/a.tiff"));
    Files.move(SMALL.write(folder.resolve("in/b.img")), folder.resolve("in/b"));
    Path large =
        StoredImage.random(100, 200, 1, SampleType.INT16, 1).write(folder.resolve("in/cut.fits"));
    Files.write(large, Arrays.copyOf(Files.readAllBytes(large), 30_000));
    Files.writeString(folder.resolve("in/junk.tif"), "junk");

    Outcome outcome = convert("in", "out/");

    assertThat(outcome.skipped())
        .extracting(Outcome.Skipped::file)
        .containsExactly(large.toString(), folder + "/in/junk.tif");
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("a.fits", "b.img", "b.hdr", "night 2");
    assertThat(StoredImage.read(folder.resolve("out/night 2/a.tiff")).samples())
        .isEqualTo(SMALL.samples());
    assertThatThrownBy(() -> job("in", "out/", false, null)).hasMessageContaining("already exists");
  }

  @Test
  void anImageThatTheFormatCannotHoldIsSkippedByName() throws IOException {
    SMALL.write(folder.resolve("in/a.tif"));
    StoredImage.random(4, 4, 1, SampleType.COMPLEX_INT16, 1).write(folder.resolve("in/b.tif"));

    Outcome outcome = job("in", "out/", false, ImageFormat.FITS).run(Engines.get());

    assertThat(outcome.skipped())
        .singleElement()
        .satisfies(
            skip -> {
              assertThat(skip.file()).endsWith("in/b.tif");
              assertThat(skip.message()).startsWith("Cannot write").contains("complex_int16");
            });
    assertThat(folder.resolve("out").toFile().list()).containsExactly("a.fits");
  }

  @Test
  void anInputIsNeverOverwritten() throws IOException {
    Files.move(SMALL.write(folder.resolve("a.img")), folder.resolve("a.dat"));
    SMALL.write(folder.resolve("in/b.fits"));

    assertThatThrownBy(() -> job("a.dat", "a.img", true, null))
        .hasMessageContaining("would overwrite the input " + folder.resolve("a.hdr"));
    assertThatThrownBy(() -> job("in", "in/", true, null))
        .hasMessageContaining("overwrite the input");
  }

  @Test
  void whatCannotBeWrittenIsRefusedBeforeAnyTask() throws IOException {
    SMALL.write(folder.resolve("in/a.fits"));
    SMALL.write(folder.resolve("in/a.tif"));

    assertThatThrownBy(() -> job("in", "one.fits", false, null)).hasMessageContaining("2 inputs");
    assertThatThrownBy(() -> job("in", "out/", false, ImageFormat.ENVI))
        .hasMessageContaining("would get that name");
    assertThatThrownBy(() -> job("in/a.tif", "a.png", false, null))
        .hasMessageContaining("cannot hold int16");
    assertThatThrownBy(() -> job("in/a.tif", "a.jpg", false, null))
        .hasMessageContaining("no image format");
    assertThat(folder.toFile().list()).containsExactly("in");
  }
}
