package io.skytile.solvers.internal.pca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skytile.formats.testing.Shared;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real cubes, as they are and with a large mean, in every interleave. */
class NumpyAgreementTest {
  private static final String REWRITE =
      """
      import sys, numpy as np
      source, dtype, order, shape, folder = sys.argv[1:]
      cube = np.einsum(order + '->byx', np.fromfile(source, dtype).reshape([*map(int, shape.split())]))
      for mean in (0, 20000):
          data = (cube + mean).astype('<' + dtype[1:])
          for name, axes in dict(bsq='byx', bil='ybx', bip='yxb').items():
              np.einsum('byx->' + axes, data).tofile(f'{folder}/{name}{mean}.img')
              with open(f'{folder}/{name}{mean}.hdr', 'w') as header:
                  print('ENVI\\nbands = %d\\nlines = %d\\nsamples = %d' % data.shape, file=header)
                  print('data type =', dict(i2=2, u2=12, f8=5)[dtype[1:]], file=header)
                  print('byte order = 0\\ninterleave =', name, file=header)
          print(*np.linalg.eigvalsh(np.cov(data.reshape(len(data), -1)))[::-1][:20])
      """;

  @ParameterizedTest
  @CsvSource({
    "aviris_moffett.img,<f8,byx,189 50 50",
    "aviris_vegetation.img,>i2,yxb,90 90 224",
    "corn-kernel-hyperspectral.raw,<u2,ybx,31 580 43"
  })
  void leadingEigenvaluesAgreeToNineDigits(
      String name, String type, String order, String shape, @TempDir Path folder) throws Exception {
    Path original = Shared.path("data/hyperspectral/" + name);
    List<String> expected =
        Shared.run(Shared.python("numpy"), "-c", REWRITE, original, type, order, shape, folder)
            .lines()
            .toList();
    assertAgrees(original, null, expected.get(0), folder);
    List<String> interleaves = List.of("bsq", "bil", "bip");
    List<String> tiles = List.of("16x16", "7x3", "1000x1");
    for (int i = 0; i < 3; i++) {
      assertAgrees(
          folder.resolve(interleaves.get(i) + "0.img"), tiles.get(i), expected.get(0), folder);
      assertAgrees(
          folder.resolve(interleaves.get(i) + "20000.img"),
          tiles.get((i + 1) % 3),
          expected.get(1),
          folder);
    }
  }

  private static void assertAgrees(Path cube, String tile, String expected, Path folder)
      throws Exception {
    PcaRun run = new PcaRun(folder);
    run.output = null;
    run.components = 1;
    run.tile = tile;
    run.blockBytes = 1 << 20;
    double[] found = run.on(cube).eigenvalues();
    String[] values = expected.split(" ");
    assertThat(values).hasSize(20);
    for (int k = 0; k < values.length; k++) {
      assertThat(found[k])
          .as("%s, %d", cube, k)
          .isCloseTo(Double.parseDouble(values[k]), withinPercentage(1e-7));
    }
  }
}
