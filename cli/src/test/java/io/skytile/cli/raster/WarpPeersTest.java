package io.skytile.cli.raster;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import io.skytile.formats.testing.Shared;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarpPeersTest {
  @TempDir Path folder;

  @Test
  void coaddsEqualThoseOfSwarp() throws Exception {
    Shared.program("SWarp");
    compare("sky", Shared.python("scipy", "astropy"));
  }

  @Test
  void mapsEqualThoseOfGdalwarp() throws Exception {
    compare("map", Shared.python("scipy", "osgeo"));
  }

  private void compare(String kind, String python) throws Exception {
    Path oracle = Shared.ROOT.resolve("cli/src/test/python/warp_oracle.py");
    Path shared = Shared.path("");
    List<String> commands =
        Shared.run(python, oracle, "make", kind, folder, shared)
            .lines()
            .filter(line -> line.contains("\t"))
            .toList();
    for (String command : commands) {
      Run.of(List.of(command.split("\t"))).ends(0);
    }
    String report = Shared.run(python, oracle, "check", kind, folder, shared);
    System.out.println(report);
    assertThat(commands).hasSizeGreaterThan(20);
    assertThat(report).contains("\n" + commands.size() + " agree");
  }
}
