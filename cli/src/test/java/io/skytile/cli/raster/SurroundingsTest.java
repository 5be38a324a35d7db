package io.skytile.cli.raster;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import io.skytile.formats.testing.Shared;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What surrounds the pixels counts: masks, sidecars, coordinate systems and headers. */
class SurroundingsTest {
  private static final Path SCRIPTS = Shared.ROOT.resolve("cli/src/test/python");

  /**
   * A folder, a command, its exit code, and phrases that it prints; without any, it may not warn.
   */
  private static final String CASES =
      """
      mask-band | stack mean ~/a.tif ~/b.tif -o ~/o.tif | 0
      mask-band | convert ~/a.tif ~/copy.tif | 0
      aux-xml | filter mean ~/a.tif -o ~/o.tif | 0
      world-file | calc b-a ~/a.tif ~/b.tif -o ~/o.tif | 1 | differ by up to 9000.00 pixels
      world-file | convert ~/a.tif ~/o.tif | 0
      undeclared-zero | filter mean ~/a.tif --input-nodata 0 -o ~/o.tif | 0
      undeclared-zero | filter mean ~/a.tif --input-nodata 0.5 -o ~/p.tif | 0 | hides nothing
      undeclared-zero | filter mean ~/a.tif --input-nodata zero -o ~/q.tif | 2 | must be a number
      zero-padding | extract ~/padded.fits -o ~/p.csv | 0 | --input-nodata 0
      zero-padding | background ~/padded.fits -o ~/p.fits | 0 | --input-nodata 0
      zero-padding | extract ~/padded.fits --input-nodata 0 -o ~/o.csv | 0
      zero-padding | extract ~/photons.fits -o ~/photons.csv | 0
      crs-unchecked | calc b-a ~/utm.tif ~/laea80.tif -o ~/o.tif | 1 | map projections differ
      crs-unchecked | calc b-a ~/e10.img ~/e80.img -o ~/o.tif | 1 | central meridian
      crs-unchecked | calc b-a ~/e10.img ~/laea10.tif -o ~/same.tif | 0
      crs-unchecked | extract ~/utm.tif --mask ~/laea80.tif -o ~/o.csv | 1 | --ignore-grid
      vertical-datum | calc b-a ~/egm96.tif ~/egm2008.tif -o ~/o.tif | 0 | vertical datums
      row-order | calc b-a ~/a.fits ~/b.fits -o ~/o.fits | 0 | row orders differ
      mixed-units | stack mean ~/adu.fits ~/rate.fits -o ~/o.fits | 0 | 'adu' | 'electron/s'
      mixed-units | calc a-b ~/adu.fits ~/rate.fits -o ~/p.fits | 0 | 'adu' | 'electron/s'
      mixed-units | calc a/b ~/adu.fits ~/rate.fits -o ~/q.fits | 0
      mixed-units | calc a-b ~/adu.fits ~/rate.fits --ignore-grid -o ~/r.fits | 0
      mixed-units | stack mean ~/rgb.img ~/bgr.img -o ~/o.tif | 0 | wavelengths differ
      flat-with-wcs | calc (a-b)/c ~/raw.fits ~/dark.fits ~/flat.fits -o ~/o.fits | 1 | --ignore-grid
      flat-with-wcs | calc (a-b)/c ~/raw.fits ~/dark.fits ~/flat.fits --ignore-grid -o ~/o.fits | 0
      weight-order | stack mean ~/frames --weights ~/weights -o ~/o.tif | 0
      one-outlier | stack clipped-mean ~/frames --weights ~/weights -o ~/o.fits | 0 | cannot lose an outlier
      one-outlier | stack clipped-mean ~/frames --weights ~/weights --deviation mad -o ~/mad.fits | 0
      qa-bitwise | calc where(bitand(b,24)==0,a,nan) ~/red.tif ~/qa.tif -o ~/o.tif | 0
      qa-bitwise | calc where((b&24)==0,a,nan) ~/red.tif ~/qa.tif -o ~/p.tif | 0 | bitand
      decibels | filter lee ~/before.tif --size 7 --looks 4.4 --db -o ~/o.tif | 0
      decibels | filter lee ~/before.tif --size 7 --looks 4.4 -o ~/p.tif | 0 | unit is dB
      decibels | change ~/before.tif ~/after.tif --method log-ratio --threshold 3 -o ~/q.tif | 0 | unit is dB
      stale-sidecars | convert ~/new.tif ~/out.tif --overwrite | 0
      stale-metadata | calc (b-a)/(b+a) ~/red.tif ~/nir.tif -o ~/o.tif | 0
      stale-metadata | calc a*1000 ~/a.fits -o ~/o.fits | 0
      plain-first | calc a*b ~/mask.tif ~/west.tif -o ~/o.tif | 0
      band-scales | convert ~/a.tif ~/o.fits | 0 | one scale for all bands
      envi-crs-lost | convert ~/krovak.tif ~/o.img | 0
      orientation | convert ~/a.tif ~/o.tif | 0
      float64-narrowed | extract ~/huge.fits --threshold 3 -o ~/o.csv | 0 | float32
      float64-narrowed | extract ~/pedestal.fits --threshold 3 -o ~/p.csv | 0 | float32
      """;

  @TempDir Path folder;

  @Test
  void madeCasesGiveTheirRightResults() throws Exception {
    python("surroundings_oracle.py", "make", folder);
    runCases();
  }

  @Test
  void storedCasesGiveTheirRightResults() throws Exception {
    FileUtils.copyDirectory(Shared.path("cases").toFile(), folder.toFile());
    runCases();
  }

  @Test
  void randomMasksAndSidecarsAreReadAsGdalReadsThem() throws Exception {
    python("sidecars_oracle.py", "make", folder, 200);
    Run.in(folder, "calc a ~/in -o ~/values/ --format tiff").ends(0);
    Run.in(folder, "convert ~/in ~/copies/ --format tiff").ends(0);
    assertThat(python("sidecars_oracle.py", "check", folder)).contains("200 agree");
  }

  private void runCases() throws Exception {
    for (String line : CASES.lines().toList()) {
      List<String> words = List.of(line.split(" \\| ", -1));
      String[] phrases = words.subList(3, words.size()).toArray(String[]::new);
      Run run =
          Run.in(folder.resolve(words.get(0)), words.get(1))
              .ends(Integer.parseInt(words.get(2)), phrases);
      if (phrases.length == 0) {
        assertThat(run.messages())
            .as(line)
            .noneMatch(
                message -> message.matches(".*warning: (?!.*(no WCS|sky coordinates|scalar)).*"));
      }
    }
    assertThat(python("surroundings_oracle.py", "check", folder)).contains("all are right");
  }

  private static String python(String script, Object... arguments) throws Exception {
    String python = Shared.python("osgeo", "astropy", "tifffile");
    return Shared.run(
        Stream.concat(Stream.of(python, SCRIPTS.resolve(script)), Stream.of(arguments)).toArray());
  }
}
