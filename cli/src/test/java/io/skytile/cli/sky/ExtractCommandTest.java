package io.skytile.cli.sky;

import static io.skytile.cli.sky.Outputs.rows;
import static io.skytile.formats.testing.FitsBuilder.axes;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.solvers.internal.demo.SyntheticFrames;
import io.skytile.solvers.internal.extract.Frames;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtractCommandTest {
  @TempDir Path folder;

  @Test
  void theCatalogueDoesNotDependOnTilesThreadsOrBlocks() throws IOException {
    write("in/a.fits", Frames.withTrail(new SyntheticSky(1700, 1100, 400, 1).render()));
    write("in/b.fits", new SyntheticSky(300, 200, 30, 2).render());
    run(0, "extract ~/in -o ~/whole.csv --threads 1");
    assertThat(rows(folder.resolve("whole.csv")))
        .hasSizeGreaterThan(300)
        .anyMatch(row -> Double.parseDouble(row.get("A_IMAGE")) > 100);

    String blocks = " -D fs.local.block.size=1000000 --report ~/report.json";
    for (String options :
        List.of(
            "--tile 100x67 --threads 2",
            "--tile 512x512 --threads 1",
            "--tile 100x67 --threads 1" + blocks,
            "--threads 2" + blocks)) {
      run(0, "extract ~/in -o ~/cut.csv --overwrite " + options);
      assertThat(folder.resolve("cut.csv"))
          .as(options)
          .hasSameBinaryContentAs(folder.resolve("whole.csv"));
    }
    JsonNode report = new ObjectMapper().readTree(folder.resolve("report.json").toFile());
    assertThat(report.get("tasks").asInt()).isGreaterThan(24);
    assertThat(report.get("bytesRead").asLong()).isGreaterThan(3L * 4 * 1700 * 1100);
    assertThat(report.get("shuffleBytes").asLong()).isZero();
  }

  @Test
  void aFitsCatalogueIsTheSameUnderAnyTilingAndRecordsItsSettings() throws IOException {
    write("a.fits", new SyntheticSky(300, 200, 30, 2).render());
    run(0, "extract ~/a.fits -o ~/one.fits --threshold 2");
    run(0, "extract ~/a.fits -o ~/two.fits --threshold 2 --tile 50 --quiet");

    assertThat(folder.resolve("two.fits")).hasSameBinaryContentAs(folder.resolve("one.fits"));
    String text = new String(Files.readAllBytes(folder.resolve("one.fits")), "ISO-8859-1");
    assertThat(text.replace("HISTORY ", "")).contains("--threshold '2'");
  }

  @Test
  void everyFrameOfAFileIsTakenButMasksAreNamedOnce() throws IOException {
    ByteBuffer pixels = ByteBuffer.allocate(4 * 200 * 150);
    pixels.asFloatBuffer().put(new SyntheticSky(200, 150, 10, 1).render().samples());
    FitsBuilder file = new FitsBuilder().image(8, axes(), new byte[0], "EXTEND=T");
    for (String name : List.of("SCI", "WEIGHT", "CCD2", "WEIGHT")) {
      file.image(-32, axes(200, 150), pixels.array(), "EXTNAME='" + name + "'");
    }
    Files.write(folder.resolve("m.fits"), file.bytes());

    Outputs all = run(0, "extract ~/m.fits ~/m.fits -o ~/all.csv");
    run(0, "extract ~/m.fits[2] -o ~/one.csv");

    int each = rows(folder.resolve("one.csv")).size();
    assertThat(rows(folder.resolve("all.csv")))
        .hasSize(2 * each)
        .allMatch(row -> row.get("ALPHA_J2000").isEmpty())
        .extracting(row -> row.get("EXT_NUMBER"))
        .containsOnly("1", "3");
    assertThat(all.messages())
        .satisfiesExactly(
            line -> assertThat(line).contains("Passed over HDUs named WEIGHT"),
            line -> assertThat(line).contains("m.fits and 1 more: the header has no WCS"));
  }

  @ParameterizedTest
  @CsvSource({"missing,no such file", "empty,empty", "truncated,bytes", "text,not a"})
  void aBadFileGetsOneLineAndLeavesNoOutput(String kind, String cause) throws IOException {
    writeBadFiles();

    Outputs failed = run(1, "extract ~/in/" + kind + ".fits -o ~/out/c.csv");

    assertThat(failed.messages()).singleElement().asString().contains(kind + ".fits: ", cause);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void badFilesAmongGoodOnesAreSkippedUnlessStrict() throws IOException {
    writeBadFiles();

    Outputs skipping = run(3, "extract ~/in -o ~/c.csv --report ~/r.json");
    run(1, "extract ~/in -o ~/strict.csv --strict");

    assertThat(skipping.messages()).hasSize(3).allMatch(line -> line.contains("skipped"));
    assertThat(rows(folder.resolve("c.csv")))
        .isNotEmpty()
        .allMatch(row -> row.get("FILE").endsWith("good.fits"));
    assertThat(new ObjectMapper().readTree(folder.resolve("r.json").toFile()).get("skipped"))
        .hasSize(3);
    assertThat(folder.resolve("strict.csv")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "1,-o ~/old.csv,--overwrite",
    "1,-o ~/a.fits --overwrite,input",
    "2,-o ~/c.xls,.csv or .fits",
    "2,-o ~/c.csv --threshold NaN,threshold must be positive",
    "2,-o ~/c.csv --kernel 1;x;1,is not a number",
    "2,-o ~/c.csv --back-filter-size 2,must be odd",
    "2,-o ~/c.csv --tile 0x5,must be positive"
  })
  void wrongRequestsAreRefusedBeforeAnyWork(int exit, String options, String message)
      throws IOException {
    write("a.fits", new SyntheticSky(20, 20, 0, 1).render());
    Files.writeString(folder.resolve("old.csv"), "kept");

    assertThat(run(exit, "extract ~/a.fits " + options).messages().get(0)).contains(message);
    assertThat(folder.resolve("old.csv")).hasContent("kept");
  }

  @Test
  void backgroundsDoNotDependOnTilesOrBlocks() throws IOException {
    write("a.fits", new SyntheticSky(500, 400, 60, 1).render());

    run(0, "background ~/a.fits -o ~/one.img --subtract");
    run(0, "background ~/a.fits -o ~/two.img --subtract --tile 77 -D fs.local.block.size=90000");

    assertThat(folder.resolve("two.img")).hasSameBinaryContentAs(folder.resolve("one.img"));
    assertThat(folder.resolve("one.img")).hasSize(4 * 500 * 400);
  }

  @Test
  void theDemoEndsWithACatalogueAndAPicture() throws IOException {
    assertThat(run(0, "demo -o ~/demo").out()).contains("catalog.csv", "preview.png");

    assertThat(rows(folder.resolve("demo/catalog.csv")).size()).isBetween(850, 1000);
    assertThat(ImageIO.read(folder.resolve("demo/preview.png").toFile()).getWidth())
        .isEqualTo(1024);
  }

  private void writeBadFiles() throws IOException {
    write("in/good.fits", new SyntheticSky(200, 150, 10, 1).render());
    byte[] good = Files.readAllBytes(folder.resolve("in/good.fits"));
    Files.write(folder.resolve("in/truncated.fits"), Arrays.copyOf(good, good.length / 2));
    Files.write(folder.resolve("in/empty.fits"), new byte[0]);
    Files.writeString(folder.resolve("in/text.fits"), "<html>Not found</html>");
  }

  private void write(String name, Raster frame) throws IOException {
    SyntheticFrames.write(
        new Configuration(),
        new org.apache.hadoop.fs.Path(folder.resolve(name).toUri()),
        frame.window(),
        0,
        (top, rows) -> frame);
  }

  private Outputs run(int exit, String line) {
    return Outputs.run(exit, folder, line);
  }
}
