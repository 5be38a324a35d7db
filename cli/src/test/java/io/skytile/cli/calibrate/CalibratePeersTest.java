package io.skytile.cli.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import io.skytile.formats.testing.Shared;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibratePeersTest {
  @Test
  void mastersFramesAndCosmicRaysEqualThoseOfCcdprocAndAstroscrappy(@TempDir Path folder)
      throws Exception {
    String python = Shared.python("ccdproc", "astroscrappy", "scipy");
    Path oracle = Shared.ROOT.resolve("cli/src/test/python/calibrate_oracle.py");
    Path data = Shared.path("data");
    for (String line : Shared.run(python, oracle, "make", folder, data).lines().toList()) {
      if (line.startsWith("calibrate\t")) {
        Run.of(List.of(line.split("\t"))).ends(0);
      }
    }
    String verdict = Shared.run(python, oracle, "check", folder, data);
    assertThat(verdict).contains("all agree");
  }
}
