package io.skytile.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.solvers.internal.demo.SyntheticFrames;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.solvers.sources.Background;
import io.skytile.solvers.sources.Detector;
import io.skytile.solvers.sources.Source;
import io.skytile.solvers.testing.LocalSpark;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TilesTest {
  private final SyntheticSky sky = new SyntheticSky(300, 200, 30, 1);

  @TempDir Path folder;

  @BeforeEach
  void writeFrame() throws IOException {
    SyntheticFrames.write(
        new Configuration(),
        new org.apache.hadoop.fs.Path(folder.resolve("frame.fits").toUri()),
        new Window(0, 0, 300, 200),
        0,
        sky::render);
  }

  @Test
  void tilesCanBeCollectedWithTheirHalos() {
    Raster whole = sky.render();

    var tiles =
        Tiles.read(LocalSpark.get(), new TileSize(128, 128), 4, folder.toString()).collect();

    assertThat(tiles).hasSize(6);
    assertThat(tiles.get(4)._1().tile().core()).isEqualTo(new Window(128, 128, 128, 72));
    assertThat(tiles.get(4)._2().get(124, 124)).isEqualTo(whole.get(124, 124));
  }

  @Test
  void aJobOfOnesOwnFindsSourcesInFrames() throws IOException {
    List<Source> sources =
        Tiles.readFrames(LocalSpark.get(), folder.toString())
            .flatMap(frame -> extract(frame._2()).iterator())
            .collect();

    assertThat(sources).hasSizeGreaterThan(15).hasToString(extract(sky.render()).toString());
  }

  private static List<Source> extract(Raster image) {
    Background sky = Background.estimate(image);
    return Detector.standard().extract(sky.subtractFrom(image), sky.globalRms());
  }
}
