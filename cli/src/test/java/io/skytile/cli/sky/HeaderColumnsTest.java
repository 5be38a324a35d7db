package io.skytile.cli.sky;

import static io.skytile.cli.sky.Outputs.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.table.TableReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.csv.CSVRecord;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderColumnsTest {
  private static final String KEYS = " --header-columns filter,EXPTIME,FLAGS";

  @TempDir Path folder;
  private Archive archive;

  @BeforeEach
  void writeFrames() throws IOException {
    archive = new Archive(folder);
    frame("b", "FILTER = 'r'\nEXPTIME = 1.25D-1\nFLAGS = 7");
    frame("c", "FILTER = 'H-alpha'\nEXPTIME = 30\nFLAGS = 8");
    Files.writeString(folder.resolve("at.csv"), "x,y\n20,30\n");
  }

  private void frame(String name, String cards) throws IOException {
    archive.write("in/" + name + ".fits", Archive.frame(1));
    Files.writeString(folder.resolve("in/" + name + ".head"), cards);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "extract ~/in -o ~/c.csv",
        "extract ~/in -o ~/c.fits",
        "extract ~/in -o ~/c.ldac",
        "extract ~/in -o ~/c.cat",
        "photometry ~/in --at ~/at.csv -o ~/c.ldac"
      })
  void eachRowHasTheValuesOfItsImage(String line) throws IOException {
    archive.run(0, line + KEYS);

    var path =
        new org.apache.hadoop.fs.Path(
            folder.resolve(line.substring(line.lastIndexOf('/') + 1)).toUri());
    Set<String> seen = new LinkedHashSet<>();
    try (TableReader table = TableReader.open(path, new Configuration(), List.of("FILTER"))) {
      int at = table.columns().indexOf("FILTER");
      assertThat(table.columns()).endsWith("FILTER", "EXPTIME", "HEADER_FLAGS");
      while (table.next()) {
        seen.add(table.text(at) + " " + table.number(at + 1) + " " + table.number(at + 2));
      }
    }
    assertThat(seen).containsExactly("r 0.125 7.0", "H-alpha 30.0 8.0");
  }

  @Test
  void matchAndWatchHaveThemToo() throws IOException {
    archive.run(0, "match ~/in --template ~/in/b.fits -o ~/m.csv" + KEYS);
    archive.run(0, "watch ~/in -o ~/parts --poll 10ms --stop-when-idle 200ms" + KEYS);

    assertThat(rows(folder.resolve("m.csv")))
        .extracting(row -> row.get("FILTER"))
        .containsExactly("r", "H-alpha");
    assertThat(String.join("", archive.contents("parts").values())).contains(",H-alpha,30,8\n");
  }

  @Test
  void textStaysTextAndWhatIsLostIsTold() throws IOException {
    frame("b", "OBJECT = '=cmd|x'\nDEC = '-12:30:00'\nEXPTIME = 3");
    frame("c", "EXPTIME = 'long'");

    Run.in(folder, "photometry ~/in --at ~/at.csv -o ~/c.csv --header-columns OBJECT,DEC,EXPTIME")
        .ends(0, "DEC is empty for images whose header lacks it", "EXPTIME holds numbers");

    List<CSVRecord> rows = rows(folder.resolve("c.csv"));
    assertThat(rows.get(0).toList()).endsWith("'=cmd|x", "-12:30:00", "3");
    assertThat(rows.get(1).toList()).endsWith("", "", "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"EXPTIME = 5", "EXPTIME = 'five'"})
  void aResumedTableIsThatOfACleanRunEvenIfAColumnChangesItsKind(String card) throws IOException {
    String line = "extract ~/in" + KEYS + " -o ~/";
    archive.run(0, line + "c.fits");
    frame("a-with-a-longer-name", card);

    archive.resume(0, line + "c.fits");

    archive.run(0, line + "clean.fits");
    assertThat(folder.resolve("c.fits")).hasSameBinaryContentAs(folder.resolve("clean.fits"));
  }
}
