package io.skytile.cli.sky;

import static io.skytile.cli.sky.Outputs.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.testing.Shared;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.solvers.testing.Cubes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapCatalogueTest {
  @TempDir Path folder;
  private Archive archive;

  @BeforeEach
  void writeScene() throws IOException {
    archive = new Archive(folder);
    Files.createDirectory(folder.resolve("in"));
    scene("b.tif");
  }

  private void scene(String name) throws IOException {
    Georeference place =
        new Georeference(
            new Affine(600_000, 30, 0, 5_000_000, 0, -30),
            List.of(),
            MapSystem.parse("EPSG:32633").crs(),
            List.of());
    Cubes.write(
        folder.resolve("in").resolve(name),
        new SyntheticSky(64, 64, 4, 1).render(),
        Metadata.NONE.withGeoreference(place));
  }

  @Test
  void theUsualColumnsOfASceneHaveItsMapCoordinates() throws IOException {
    archive.run(0, "extract ~/in -o ~/c.csv");
    archive.run(0, "extract ~/in -o ~/c.cat");

    CSVRecord row = rows(folder.resolve("c.csv")).get(0);
    assertThat(number(row, "X_WORLD"))
        .isCloseTo(600_000 + 30 * (number(row, "X_IMAGE") - 0.5), within(1e-3));
    assertThat(number(row, "Y_WORLD"))
        .isCloseTo(5_000_000 - 30 * (number(row, "Y_IMAGE") - 0.5), within(1e-3));
    assertThat(Files.readString(folder.resolve("c.cat")))
        .containsPattern("X_WORLD .*\\[m]")
        .containsPattern("FLUX_AUTO .*\\[count]");
  }

  @ParameterizedTest
  @CsvSource({
    "'extract ~/in --columns +VIGNET(2,2)', X_WORLD, Y_WORLD",
    "match ~/in --template ~/in/b.tif, world_x, world_y"
  })
  void geoJsonHasThePointsOfGdal(String line, String east, String north) throws Exception {
    archive.run(0, line + " -o ~/c.geojson");
    Shared.run(
        Shared.program("ogr2ogr"),
        folder.resolve("back.csv"),
        folder.resolve("c.geojson"),
        "-t_srs",
        "EPSG:32633",
        "-lco",
        "GEOMETRY=AS_XY",
        "-select",
        east + "," + north);

    assertThat(rows(folder.resolve("back.csv")))
        .isNotEmpty()
        .allSatisfy(
            row -> {
              assertThat(number(row, "X")).isCloseTo(number(row, east), within(0.002));
              assertThat(number(row, "Y")).isCloseTo(number(row, north), within(0.002));
            });
  }

  @Test
  void aResumedGeoJsonIsThatOfACleanRunAndAFrameOnNoMapIsTold() throws IOException {
    archive.run(0, "extract ~/in -o ~/c.geojson");
    scene("a \"quoted\".tif");
    archive.write("in/c.fits", Archive.frame(1));

    assertThat(archive.resume(0, "extract ~/in -o ~/c.geojson").get("resumedInputs").asInt())
        .isOne();

    Run.in(folder, "extract ~/in -o ~/clean.geojson").ends(0, "have no geometry");
    assertThat(folder.resolve("c.geojson")).hasSameBinaryContentAs(folder.resolve("clean.geojson"));
    JsonNode features =
        new ObjectMapper().readTree(folder.resolve("c.geojson").toFile()).get("features");
    assertThat(features.get(0).at("/properties/FILE").asText()).endsWith("a \"quoted\".tif");
    assertThat(features.get(features.size() - 1).get("geometry").isNull()).isTrue();
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
