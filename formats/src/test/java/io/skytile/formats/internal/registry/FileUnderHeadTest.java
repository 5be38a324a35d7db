package io.skytile.formats.internal.registry;

import static io.skytile.formats.testing.FitsBuilder.axes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.coordinates.sky.WorldMapping;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.testing.FitsBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileUnderHeadTest {
  private static final String OLD_SOLUTION =
      "CTYPE1='RA---TAN-SIP' CTYPE2='DEC--TAN-SIP' CRPIX1=1 CRPIX2=1 CRVAL1=10 CRVAL2=0 GAIN=2"
          + " CDELT1=-0.1 CDELT2=0.1 PC1_2=0.5 A_ORDER=2 B_ORDER=2 A_2_0=0.1 PV1_7=3 RADECSYS='FK4'";
  private static final String NEW_SOLUTION =
      """
      COMMENT   (c) Université
      RADESYS = 'ICRS    '           / Astrometric system
      CTYPE1  = 'RA---TPV'
      CTYPE2  = 'DEC--TPV'
      crval1=20
      CD1_1   = -1.0E-03
      CD2_2\t= 1.0E-03
      PV1_1   = 2
      PV2_1   = 1
      NAXIS1  = 99
      BSCALE  = 7
      END
      """;

  private final Configuration conf = new Configuration(false);
  @TempDir Path folder;

  @Test
  void aNewSolutionReplacesTheOldOneWhole() throws IOException {
    write("", NEW_SOLUTION);

    try (ImageFile file = ImageFiles.open(image(), conf)) {
      ImageInfo image = file.images().get(0);
      Cards header = Cards.of(image.metadata().cards());
      assertThat(header.keys()).doesNotContain("A_2_0", "PV1_7", "PC1_2", "CDELT1", "BSCALE");
      assertThat(header.number("GAIN")).hasValue(2);
      assertThat(header.number("NAXIS1")).hasValue(2);
      assertThat(WorldMapping.required(image).toWorld(1, 0))
          .containsExactly(new double[] {19.998, 0}, within(1e-9));
      assertThat(file.reader(image).info()).isEqualTo(image);
    }
  }

  @Test
  void blocksGoToAllImagesOrToTheScienceOnes() throws IOException {
    write("MASK SCI", "GAIN = 3\nEND\nGAIN = 4\nEND\n");
    assertThat(gains()).containsExactly(3.0, 2.0, 4.0);
    write("MASK SCI", "GAIN = 3\r\nEND\r\nEND\r\nGAIN = 5");
    assertThat(gains()).containsExactly(3.0, 2.0, 5.0);
  }

  @Test
  void tooFewBlocksAreToldAndTooManyRefused() throws IOException {
    write("SCI", "GAIN = 3\nEND\n");
    try (ImageFile file = ImageFiles.open(image(), conf)) {
      assertThat(file.warnings()).singleElement().asString().contains("1 block(s)", "2 image(s)");
    }
    write("", "GAIN = 3\nEND\nGAIN = 4\nEND\n");
    assertThatThrownBy(this::gains).hasMessageContaining("x.head has 2 block(s)");
  }

  @Test
  void otherTextIsRefusedByItsLine() throws IOException {
    write("", "GAIN = 3\nGAIN 4\n");
    assertThatThrownBy(this::gains)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("x.head", "line 2");
  }

  @Test
  void theSuffixCanBeSetAndTheFileCountsInTheStamp() throws IOException {
    write("", "GAIN = 3");
    Files.writeString(folder.resolve("x.ahead"), "GAIN = 4");
    List<InputFile> inputs = List.of(new InputFile(new FileTree(conf).find(image()).get(), ""));

    assertThat(InputStamp.each(inputs, conf).get(0).others()).contains("x.head 8 ");
    conf.set(HeadFile.SUFFIX_KEY, ".ahead");
    assertThat(gains()).containsExactly(4.0);
    conf.set(HeadFile.SUFFIX_KEY, HeadFile.NO_SUFFIX);
    assertThat(gains()).containsExactly(2.0);
    assertThat(InputStamp.each(inputs, conf).get(0).others()).isEmpty();
  }

  @Test
  void aPackedImageHasTwoNamesForIt() {
    assertThat(HeadFile.names("x.fits.fz", conf)).containsExactly("x.fits.head", "x.head");
  }

  private void write(String extensions, String head) throws IOException {
    FitsBuilder file = new FitsBuilder().image(8, axes(2, 2), new byte[4], OLD_SOLUTION);
    for (String name :
        extensions.lines().flatMap(line -> List.of(line.split(" ")).stream()).toList()) {
      file.image(8, axes(2, 2), new byte[4], "GAIN=2 EXTNAME='" + name + "'");
    }
    Files.write(folder.resolve("x.fits"), file.bytes());
    Files.writeString(folder.resolve("x.head"), head);
  }

  private org.apache.hadoop.fs.Path image() {
    return new org.apache.hadoop.fs.Path(folder.resolve("x.fits").toUri());
  }

  private List<Double> gains() throws IOException {
    try (ImageFile file = ImageFiles.open(image(), conf)) {
      return file.images().stream()
          .map(image -> Cards.of(image.metadata().cards()).number("GAIN").orElseThrow())
          .toList();
    }
  }
}
