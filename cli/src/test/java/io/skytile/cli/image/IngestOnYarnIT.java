package io.skytile.cli.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.cluster.Testbed;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.TileSize;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class IngestOnYarnIT {
  @Test
  void executorsWriteShardsOntoOtherNodes(@TempDir java.nio.file.Path folder) throws Exception {
    try (Testbed testbed = Testbed.start(folder.resolve("testbed"))) {
      StoredImage image = StoredImage.random(700, 1300, 2, SampleType.UINT16, 1);
      Path root = testbed.hdfs().makeQualified(new Path("/"));
      for (String name : new String[] {"in/a.tif", "in/b.fits"}) {
        image.write(testbed.conf(), new Path(root, name), 1300, new TileSize(700, 100));
      }

      testbed.yarnJar("ingest", "/in", "-o", "/set").succeed();

      assertThat(testbed.embedded("verify", "/set").succeed().out())
          .contains("4 on node1, 4 on node2, 4 on node3");
      assertThat(StoredImage.read(testbed.conf(), new Path(root, "set/b.fits")).samples())
          .isEqualTo(image.samples());
    }
  }
}
