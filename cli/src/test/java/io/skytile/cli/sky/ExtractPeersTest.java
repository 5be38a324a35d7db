package io.skytile.cli.sky;

import static io.skytile.cli.sky.Outputs.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.Shared;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SEP as the oracle. Its random share-out of blended pixels is what the flux tolerances allow. */
class ExtractPeersTest {
  private static final Path PEERS = Shared.ROOT.resolve("benchmarks/peers");
  private static final Path ORACLE = Shared.ROOT.resolve("cli/src/test/python/sep_oracle.py");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"328,2,0.99,0.03", "3280,1,0.97,0.15"})
  void syntheticFramesAgreeWithSep(int density, int frames, double matched, double flux)
      throws Exception {
    python(PEERS.resolve("make_sky.py"), folder, "--density", density, "--frames", frames);
    List<Path> files = files(folder, ".*\\.fits");

    python(PEERS.resolve("extract_sep.py"), files, "-o", folder.resolve("sep.csv"));
    Outputs.run(0, folder, "extract ~ -o ~/ours.csv");

    compareEachFrame(matched, flux, frames);
  }

  @Test
  void eachRealFrameAgreesWithSep() throws Exception {
    // Without SExtractor's own maps, and the cut-outs that the next test takes.
    List<Path> files =
        files(Shared.path("data/sky"), "(?!.*(/decam-|/back|/rms)).*\\.(fits?|fz|bz2)");
    Files.write(
        folder.resolve("list"),
        files.stream()
            .map(file -> file + (file.toString().contains("DESX") ? "[1]" : ""))
            .toList());

    python(
        PEERS.resolve("extract_sep.py"), files, "-o", folder.resolve("sep.csv"), "--processes", 2);
    Outputs.run(0, folder, "extract @~/list -o ~/ours.csv");

    compareEachFrame(0.97, 0.15, files.size());
  }

  /** In one cut-out a single source is 4%, and SEP's draw decides whether some are cleaned. */
  @Test
  void realCutOutsTakenTogetherAgreeWithSep() throws Exception {
    List<Path> files = files(Shared.path("data/sky"), ".*(DEC-OBS|_ooi_).*");
    Files.write(folder.resolve("list"), files.stream().map(Path::toString).toList());

    python(PEERS.resolve("extract_sep.py"), files, "-o", folder.resolve("sep.csv"));
    Outputs.run(0, folder, "extract @~/list -o ~/ours.csv");

    List<Object> compare =
        List.of(
            PEERS.resolve("compare_catalogs.py"),
            folder.resolve("sep.csv"),
            folder.resolve("ours.csv"),
            "--min-matched",
            0.97);
    assertThat(python(compare, "--max-position", 0.001, "--max-flux", 0.15)).endsWith("PASS\n");
    assertThat(python(compare, "--percentile", 50, "--max-flux", 0.0001)).endsWith("PASS\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--noise local",
        "--noise local --filter-mode plain --gain 4.7 --subpixels 0 --aperture-radius 3.3",
        "--back-size 50x90 --back-filter-size 5x3 --back-filter-threshold 0.2 --refine 2",
        "--kernel none --threshold 14 --threshold-type absolute --min-area 3 --no-clean",
        "--deblend-levels 8 --deblend-contrast 0.1 --clean-param 2 --kernel 1,3,1,0,1;0,2,4,2,0;1,1,1,0,0"
      })
  void otherSettingsAgreeWithSep(String options) throws Exception {
    python(PEERS.resolve("make_sky.py"), folder, "--width", 1100, "--height", 900);

    Outputs.run(0, folder, "extract ~ -o ~/ours.csv " + options);
    String worst =
        python(
            ORACLE,
            folder.resolve("sky_0000.fits"),
            folder.resolve("ours.csv"),
            List.of(options.split(" ")));

    assertThat(worst).endsWith("agree\n");
  }

  @Test
  void mapsAndFitsCataloguesReadBackInAstropy() throws Exception {
    Path frame = Shared.path("data/sky/2mass-m101/hdu0_2mass-atlas-990214n-j1180244.fits");
    Files.createSymbolicLink(folder.resolve("in.fits"), frame);
    Outputs.run(0, folder, "background ~/in.fits -o ~/sky.fits");
    Outputs.run(0, folder, "background ~/in.fits -o ~/rms.fits --rms");
    Outputs.run(0, folder, "extract ~/in.fits -o ~/c.fits");

    String check =
        """
        import sys, numpy as np, sep, warnings
        from astropy import wcs
        from astropy.io import fits
        warnings.simplefilter('ignore')
        at = lambda name: sys.argv[1] + '/' + name + '.fits'
        image = fits.getdata(at('in')).astype('f4')
        sky = sep.Background(image, np.isnan(image))
        table = fits.getdata(at('c'), 'OBJECTS')
        world = wcs.WCS(fits.getheader(at('in'))).all_pix2world(table['X_IMAGE'], table['Y_IMAGE'], 1)
        print(len(table), abs(fits.getdata(at('sky')) - sky.back()).max() / sky.globalrms,
              abs(fits.getdata(at('rms')) - sky.rms()).max() / sky.globalrms,
              3.6e6 * abs(np.array(world) - [table['ALPHA_J2000'], table['DELTA_J2000']]).max())
        """;
    double[] found =
        Arrays.stream(python("-c", check, folder).strip().split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();

    assertThat(found[0]).as("rows").isGreaterThan(500);
    assertThat(found[1]).as("sky, in rms").isLessThan(1e-3);
    assertThat(found[2]).as("noise, in rms").isLessThan(1e-3);
    assertThat(found[3]).as("position, in mas").isLessThan(0.01);
    assertThat(Shared.run(Shared.program("fitsverify"), "-q", folder.resolve("c.fits")))
        .contains("verification OK");
  }

  private void compareEachFrame(double matched, double flux, int frames) throws Exception {
    assertThat(rows(folder.resolve("ours.csv")).stream().map(row -> row.get("FILE")).distinct())
        .hasSize(frames);
    String eachFrame =
        """
        import sys
        from argparse import Namespace
        from pathlib import Path
        sys.dont_write_bytecode = True
        sys.path.insert(0, sys.argv[1])
        import compare_catalogs as c
        both = [c.read_catalogue(Path(sys.argv[2], name)) for name in ('sep.csv', 'ours.csv')]
        for name in both[0].rows_by_file:
            one = []
            for whole in both:
                rows = whole.rows_by_file[name]
                one.append(c.Catalogue({name: c.np.arange(len(rows))}, whole.positions[rows],
                                       {key: flux[rows] for key, flux in whole.fluxes.items()}))
            for percentile, flux in (95, float(sys.argv[4])), (50, 1e-4):
                limits = Namespace(radius=1, min_matched=float(sys.argv[3]), max_position=0.001,
                                   percentile=percentile, max_flux=flux)
                print(name, *(['FAIL ' + f for f in c.compare(*one, limits)] or ['PASS']))
        """;
    List<String> lines = python("-c", eachFrame, PEERS, folder, matched, flux).lines().toList();
    assertThat(lines.stream().filter(line -> line.contains("FAIL"))).isEmpty();
    assertThat(lines.stream().filter(line -> line.endsWith("PASS"))).hasSize(2 * frames);
  }

  private static List<Path> files(Path root, String pattern) throws Exception {
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(file -> file.toString().matches(pattern)).sorted().toList();
    }
  }

  private static String python(Object... words) throws Exception {
    List<Object> command = new ArrayList<>(List.of(Shared.python("sep", "astropy", "scipy")));
    for (Object word : words) {
      command.addAll(word instanceof List<?> several ? several : List.of(word));
    }
    return Shared.run(command.toArray());
  }
}
