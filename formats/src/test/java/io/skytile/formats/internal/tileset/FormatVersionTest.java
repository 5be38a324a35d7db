package io.skytile.formats.internal.tileset;

import static io.skytile.formats.testing.StoredImage.CONF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.write.tileset.PieceStore;
import io.skytile.formats.testing.Shared;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sets here were written by the first release. Every later one must read them as they are. */
class FormatVersionTest {
  private static final Path SETS = Shared.ROOT.resolve("formats/src/test/resources/tile-sets/v1");

  @ParameterizedTest
  @CsvSource({"sharded, a.fits b.tif, 100, 40", "packed, small.fits, 4, 3"})
  void version1StillOpens(String name, String images, int width, int height) throws IOException {
    List<InputFile> inputs = InputLister.list(List.of(SETS.resolve(name).toString()), CONF);

    assertThat(inputs).extracting(InputFile::relativeName).containsExactly(images.split(" "));
    for (InputFile input : inputs) {
      try (ImageFile file = ImageFiles.open(input.entry().path(), CONF)) {
        ImageInfo image = file.images().get(0);
        Raster pixels = file.reader(image).read(image.bounds());
        assertThat(pixels.samples()).hasSize(width * height);
        for (int i = 0; i < width * height; i++) {
          assertThat(pixels.samples()[i]).isEqualTo(100 * (i / width) + i % width);
        }
      }
    }
    TileSet set = TileSet.read(StoredImage.path(SETS.resolve(name)), CONF);
    for (Manifest.Piece piece : set.manifest().pieces()) {
      assertThat(PieceStore.damage(CONF, set.path(piece.file()), piece)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\" : 1 | \"version\" : 2 | Use a newer skytile",
        "\"rows\" : 20 | \"rows\" : 19 | cores do not cover",
        "0001.shards/a.fits | 0001.shards/../../a.fits | outside the set",
        "\"hdus\" | \"other\" | the entry of a.fits is incomplete",
        "\"halo\" : 2 | \"halo\" : \"wide\" | wrong type",
        "\"grid\" : | \"grid\" | is not JSON"
      })
  void aManifestThatDoesNotHoldIsRefused(String before, String after, String message)
      throws IOException {
    String text = Files.readString(SETS.resolve("sharded/manifest.json"));
    assertThatThrownBy(() -> ManifestJson.parse("manifest.json", text.replace(before, after)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void shardsWithoutAManifestAreNotTakenForImages(@TempDir Path folder) throws IOException {
    Path shards = Files.createDirectories(folder.resolve("0001.shards"));
    Files.copy(SETS.resolve("sharded/0001.shards/a.fits/00000.fits"), shards.resolve("0.fits"));
    assertThatThrownBy(() -> InputLister.list(List.of(folder.toString()), CONF))
        .hasMessageContaining("not a whole tile set");
  }

  @Test
  void anotherProgramsManifestDoesNotMakeASet(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("manifest.json"), "{\"name\": \"delivery\"}");
    Files.copy(SETS.resolve("sharded/0001.shards/a.fits/00000.fits"), folder.resolve("a.fits"));
    assertThat(InputLister.list(List.of(folder.toString()), CONF)).hasSize(1);
    assertThatThrownBy(() -> InputLister.list(List.of(folder + "/b.fits"), CONF))
        .hasMessageContaining("no such file");
  }
}
