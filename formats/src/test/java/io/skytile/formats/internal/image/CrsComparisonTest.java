package io.skytile.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.coordinates.CrsComparison;
import io.skytile.formats.internal.coordinates.Wkt;
import io.skytile.formats.testing.Shared;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class CrsComparisonTest {
  private static final List<Integer> CODES =
      List.of(
          4326, 4269, 32633, 32634, 25833, 3857, 3395, 3035, 3031, 3413, 2154, 2263, 5070, 27700,
          28992, 2056, 5514);

  /** Each system equals itself in every dialect, without its code, and differs from all others. */
  @Test
  void systemsAreComparedByMeaning() throws Exception {
    String script =
        """
        import sys
        from osgeo import osr
        for code in sys.argv[1].split(","):
            system = osr.SpatialReference()
            system.ImportFromEPSG(int(code))
            for dialect in "WKT1_GDAL", "WKT1_ESRI", "WKT2_2019":
                print(code, system.ExportToWkt(["FORMAT=" + dialect]))
        """;
    String codes = CODES.stream().map(String::valueOf).collect(Collectors.joining(","));
    List<String> lines = Shared.run(Shared.python("osgeo"), "-c", script, codes).lines().toList();
    assertThat(lines).hasSize(3 * CODES.size());
    List<String> wrong = new ArrayList<>();
    for (String line : lines) {
      String text =
          line.substring(line.indexOf(' ')).replaceAll(",(AUTHORITY|ID)\\[[^\\]]*\\]", "");
      for (int code : CODES) {
        Optional<String> difference =
            CrsComparison.of(Wkt.parse(text).orElseThrow(), Wkt.parse("EPSG:" + code).orElseThrow())
                .difference();
        if (difference.isEmpty() != line.startsWith(code + " ")) {
          wrong.add(code + " " + difference + " " + line.substring(0, 40));
        }
      }
    }
    assertThat(wrong).isEmpty();
  }
}
