package io.skytile.solvers.internal.preview;

import static io.skytile.formats.testing.StoredImage.CONF;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.run.Outcome;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntBinaryOperator;
import javax.imageio.ImageIO;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PreviewJobTest {
  private static final int MISSING = -1;

  @TempDir Path folder;

  private void writeFloats(String name, int width, int height, IntBinaryOperator values)
      throws IOException {
    byte[] samples = new byte[4 * width * height];
    for (int i = 0; i < width * height; i++) {
      int value = values.applyAsInt(i % width, i / width);
      SampleBytes.put(
          samples, 4 * i, 4, Float.floatToIntBits(value == MISSING ? Float.NaN : value));
    }
    Encoding floats = Encoding.of(SampleType.FLOAT32);
    new StoredImage(ImageSpec.of(width, height, 1, floats, Metadata.NONE), samples)
        .write(folder.resolve(name));
  }

  private Outcome preview(String name, PreviewSettings settings) throws IOException {
    Configuration conf = new Configuration(CONF);
    conf.setLong("fs.local.block.size", 5000);
    ImageTarget target = ImageTarget.of(conf, folder + "/out.png", true);
    try (TaskEngine engine = new ThreadEngine(conf, 2)) {
      return new PreviewJob(folder + "/" + name, target, settings).run(engine);
    }
  }

  private Raster picture() throws IOException {
    return ImageIO.read(folder.resolve("out.png").toFile()).getRaster();
  }

  private int[] pixel(int x, int y) throws IOException {
    return picture().getPixel(x, y, (int[]) null);
  }

  @Test
  void aLargeImageIsAveragedAcrossRegionsWithoutItsMissingPixels() throws IOException {
    writeFloats("a.tif", 61, 100, (x, y) -> x < 4 ? MISSING : 2 * y);

    preview("a.tif", new PreviewSettings(40, List.of(), null, List.of(0.0, 255.0), null, 3));

    Raster picture = picture();
    assertThat(List.of(picture.getWidth(), picture.getHeight())).containsExactly(21, 34);
    for (int y = 0; y < 33; y++) {
      assertThat(picture.getSample(0, y, 1)).isZero();
      assertThat(picture.getPixel(1, y, (int[]) null)).containsExactly(6 * y + 2, 255);
    }
    assertThat(pixel(20, 33)).containsExactly(198, 255);
  }

  @Test
  void fitsHasItsFirstRowAtTheBottomAndOnlyItsOwnEllipses() throws IOException {
    writeFloats("a.fits", 60, 50, (x, y) -> x == 19 && y == 14 ? 100 : 0);
    Path catalog =
        Files.writeString(
            folder.resolve("c.csv"),
            """
            FILE,EXT_NUMBER,X_IMAGE,Y_IMAGE,A_IMAGE,B_IMAGE,THETA_IMAGE
            /moved/a.fits,0,20,15,3.3333,1,53.13
            /moved/a.fits,1,45,40,2,2,0
            /moved/b.fits,0,45,40,2,2,0
            """);

    Outcome outcome = preview("a.fits", PreviewSettings.withCatalog(catalog.toString()));

    assertThat(outcome.summary()).endsWith("60x50, 1 ellipse");
    assertThat(pixel(19, 35)).containsExactly(255, 255, 255);
    // The major axis is 10 pixels long, and points 6 to the right and 8 up.
    assertThat(pixel(25, 27)).containsExactly(255, 70, 50);
    assertThat(pixel(25, 43)).containsExactly(0, 0, 0);
    assertThat(pixel(50, 10)).containsExactly(0, 0, 0);

    Files.copy(folder.resolve("a.fits"), folder.resolve("other.fits"));
    assertThat(preview("other.fits", PreviewSettings.withCatalog(catalog.toString())).warnings())
        .singleElement()
        .asString()
        .startsWith("No row of the catalogue");
  }

  @Test
  void ofAMovedArchivesNamesakesOnlyTheClosestGetsEllipses() throws IOException {
    for (String night : List.of("night2", "night9")) {
      Files.createDirectory(folder.resolve(night));
      writeFloats(night + "/a.fits", 60, 50, (x, y) -> 0);
    }
    Path catalog =
        Files.writeString(
            folder.resolve("c.csv"),
            """
            FILE,X_IMAGE,Y_IMAGE
            /moved/night1/a.fits,10,10
            /moved/night2/a.fits,20,20
            /moved/night3/a.fits,30,30
            /moved/night2/a.fits,40,40
            """);
    PreviewSettings settings = PreviewSettings.withCatalog(catalog.toString());

    Outcome known = preview("night2/a.fits", settings);
    Outcome unknown = preview("night9/a.fits", settings);

    assertThat(known.summary()).endsWith("2 ellipses");
    assertThat(known.warnings()).isEmpty();
    assertThat(unknown.summary()).endsWith("1 ellipse");
    assertThat(unknown.warnings()).singleElement().asString().endsWith("/moved/night1/a.fits.");
  }

  @Test
  void readyColoursAreKept() throws IOException {
    Encoding bytes = Encoding.of(SampleType.UINT8);
    Metadata rgb = Metadata.NONE.withColour(Colour.RGB);
    new StoredImage(ImageSpec.of(1, 1, 3, bytes, rgb), new byte[] {10, 20, 30})
        .write(folder.resolve("rgb.tif"));
    Metadata indexed = Metadata.NONE.withColour(Colour.ofPalette(List.of(0, 0x102030)));
    new StoredImage(ImageSpec.of(1, 1, 1, bytes, indexed), new byte[] {1})
        .write(folder.resolve("map.tif"));

    preview("rgb.tif", PreviewSettings.withCatalog(null));
    assertThat(pixel(0, 0)).containsExactly(10, 20, 30);
    preview("map.tif", PreviewSettings.withCatalog(null));
    assertThat(pixel(0, 0)).containsExactly(0x10, 0x20, 0x30);
  }

  @Test
  void anImageWithoutContrastStillGivesAPicture() throws IOException {
    writeFloats("flat.fits", 3, 3, (x, y) -> 7);
    writeFloats("void.fits", 3, 3, (x, y) -> MISSING);

    preview("flat.fits", PreviewSettings.withCatalog(null));
    assertThat(pixel(1, 1)[0]).isBetween(1, 254);
    preview("void.fits", PreviewSettings.withCatalog(null));
    assertThat(pixel(1, 1)).containsExactly(0, 0);
  }
}
