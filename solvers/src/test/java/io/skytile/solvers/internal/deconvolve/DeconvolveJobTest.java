package io.skytile.solvers.internal.deconvolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skytile.formats.BadInputException;
import io.skytile.formats.testing.Shared;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Threshold;
import io.skytile.solvers.internal.deconvolve.Runs.Result;
import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import io.skytile.solvers.internal.engine.resident.ResidentOptions.Persist;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import javax.imageio.ImageIO;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DeconvolveJobTest {
  private static final int ITERATIONS = 3;

  @TempDir Path folder;
  private int runs;

  /** Even sides, a smaller PSF, and for low rank both more and fewer stamps than pixels. */
  @ParameterizedTest
  @CsvSource({
    "SPARSE,   HARD, 37, 3, DISK",
    "LOW_RANK, HARD, 20, 1, MEMORY",
    "LOW_RANK, HARD, 70, 3, DISK",
    "LOW_RANK, SOFT, 70, 2, MEMORY"
  })
  void agreesWithExplicitMatrices(
      Prior prior, Threshold threshold, int count, int partitions, Persist persist)
      throws IOException {
    Cube stamps = Cube.galaxies(count, 8, 7);
    Cube psfs = Cube.psfs(count, 3, 4);
    DeconvolveSettings settings = Runs.settings(prior, ITERATIONS, threshold);
    ResidentOptions options =
        new ResidentOptions(OptionalInt.of(partitions), persist, OptionalInt.of(2), false, false);
    Result result = Runs.run(files(stamps, psfs), settings, options);

    TextbookSolver textbook = new TextbookSolver(stamps, psfs, settings);
    assertThat(result.cube().distanceTo(textbook.solve())).isLessThan(1e-5);
    assertThat(result.figure("cost")).isCloseTo(textbook.cost, withinPercentage(1e-3));
    assertThat(result.figure("noise")).isCloseTo(textbook.noise, withinPercentage(1e-4));
    assertThat(result.figure("partitions")).isEqualTo(partitions);
  }

  @Test
  void sparseStampsDoNotDependOnTheirPartitions() throws IOException {
    Cube stamps = Cube.galaxies(37, 9, 9);
    Cube psfs = Cube.psfs(37, 9, 9);
    DeconvolveSettings settings = Runs.settings(Prior.SPARSE, ITERATIONS, Threshold.HARD);
    Result one =
        Runs.run(files(stamps, psfs), settings, ResidentOptions.DEFAULTS.withPartitions(1));
    Result five =
        Runs.run(files(stamps, psfs), settings, ResidentOptions.DEFAULTS.withPartitions(5));
    assertThat(five.cube().stamps()).isDeepEqualTo(one.cube().stamps());
  }

  @ParameterizedTest
  @EnumSource(Prior.class)
  void stampWithNanSpoilsNoOtherAndZerosStayZeros(Prior prior) throws IOException {
    Cube stamps = Cube.galaxies(5, 8, 8);
    stamps.stamps()[1][9] = Float.NaN;
    Arrays.fill(stamps.stamps()[3], 0);
    Cube psf = Cube.psfs(1, 5, 5);
    Result with = run(files(stamps, psf), prior);
    Result without = run(files(stamps.pick(0, 2, 3, 4), psf), prior);

    assertThat(with.cube().pick(0, 2, 3, 4).distanceTo(without.cube())).isLessThan(1e-6);
    assertThat(with.cube().stamps()[1]).containsOnly(Float.NaN);
    assertThat(with.cube().stamps()[3]).containsOnly(0);
    assertThat(with.outcome().figures()).containsEntry("flaggedStamps", List.of(1));
    assertThat(with.outcome().warnings()).anyMatch(line -> line.startsWith("Flagged 1 stamp"));
  }

  @ParameterizedTest
  @EnumSource(Prior.class)
  void nothingButZerosGivesZeros(Prior prior) throws IOException {
    Result result = run(files(new Cube(6, 6, new float[1][36]), Cube.psfs(1, 3, 3)), prior);
    assertThat(result.cube().stamps()[0]).containsOnly(0);
    assertThat(result.figure("cost")).isZero();
  }

  @Test
  void noiseComesFromTheOtherStampsWhereMostAreZero() throws IOException {
    Cube stamps = Cube.galaxies(3, 8, 8);
    Arrays.fill(stamps.stamps()[0], 0);
    Arrays.fill(stamps.stamps()[2], 0);
    Cube psf = Cube.psfs(1, 3, 3);
    DeconvolveSettings settings = Runs.settings(Prior.SPARSE, 1, Threshold.HARD);
    assertThat(run(files(stamps, psf), Prior.SPARSE).figure("noise"))
        .isCloseTo(new TextbookSolver(stamps.pick(1), psf, settings).noise, withinPercentage(1e-4));
  }

  @Test
  void eachStampTakesTheNearestPsfOfItsOwnFrame() throws Exception {
    Cube stamps = Cube.galaxies(4, 8, 8);
    Cube grid = Cube.psfs(3, 5, 5);
    DeconvolveFiles plain = files(stamps, grid);
    Path places = folder.resolve("places.csv");
    Path nodes = folder.resolve("nodes.csv");
    Files.writeString(places, "file,x,y\na,90,0\na,10,5\nb,0,0\nc,20,20\n");
    Files.writeString(nodes, "file,x,y\na,0,0\na,100,0\nb,25,25\n");
    Path plot = folder.resolve("plot.png");
    DeconvolveFiles gridded =
        new DeconvolveFiles(
            plain.stamps(),
            plain.psfs(),
            null,
            StoredImage.path(places),
            StoredImage.path(nodes),
            StoredImage.path(folder.resolve("gridded.npy")),
            plot.toString(),
            "skytile");
    assertThat(run(gridded, Prior.SPARSE).cube().stamps())
        .isDeepEqualTo(run(files(stamps, grid.pick(1, 0, 2, 2)), Prior.SPARSE).cube().stamps());
    assertThat(ImageIO.read(plot.toFile()).getWidth()).isGreaterThan(1000);
  }

  @Test
  void refusalsNameTheStamp() throws IOException {
    Cube stamps = Cube.galaxies(4, 6, 6);
    assertRefused(files(stamps, Cube.psfs(3, 5, 5)), "3 PSFs for 4 stamps, so stamp 3");
    assertRefused(files(stamps, Cube.psfs(4, 7, 5)), "larger than the stamps");
    Cube psfs = Cube.psfs(4, 3, 1);
    psfs.stamps()[2] = new float[] {1, Float.POSITIVE_INFINITY, 1};
    assertRefused(files(stamps, psfs), "stamp 2 (counting from 0), has a pixel that is not finite");
    psfs.stamps()[2] = new float[] {-0.1f, 0.3f, -0.2f};
    assertRefused(files(stamps, psfs), "stamp 2 (counting from 0), sums to zero");
    psfs.stamps()[2] = new float[] {-1, 3, -1};
    assertRefused(
        files(stamps, psfs), "stamp 2 has negative pixels that make the iteration diverge");
  }

  @Test
  void ellipticityErrorIsTwoBetweenCrossedBars() {
    float[] lying = {0, 0, 0, 1, 1, 1, 0, 0, 0};
    float[] standing = {0, 2, 0, 0, 2, 0, 0, 2, 0};
    float[] diagonal = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    assertThat(Quality.ellipticityError(lying, standing, 3)).isCloseTo(2, within(1e-12));
    assertThat(Quality.ellipticityError(lying, diagonal, 3)).isCloseTo(Math.sqrt(2), within(1e-12));
  }

  /** Left by a killed run of version 0.1.0; its README has the command. */
  @Test
  void resumesTheCommittedCheckpoint() throws IOException {
    PathUtils.copyDirectory(Shared.ROOT.resolve("solvers/src/test/resources/checkpoint-1"), folder);
    Path stamps = folder.resolve("stamps.npy");
    Path psf = folder.resolve("psf.npy");
    DeconvolveSettings settings = Runs.settings(Prior.SPARSE, 12, Threshold.HARD);
    ResidentOptions resume =
        new ResidentOptions(OptionalInt.of(1), Persist.MEMORY, OptionalInt.empty(), true, false);
    Result resumed =
        Runs.run(Runs.files(stamps, psf, null, folder.resolve("out.fits")), settings, resume);

    TextbookSolver textbook =
        new TextbookSolver(Cube.read(stamps), Cube.read(psf).pick(0, 0, 0), settings);
    assertThat(resumed.figure("resumedFrom")).isEqualTo(16);
    assertThat(resumed.cube().distanceTo(textbook.solve())).isLessThan(1e-5);
    assertThat((double[]) resumed.outcome().figures().get("costs")).hasSize(24);
    assertThat(folder.resolve("out.fits.checkpoint")).doesNotExist();
  }

  private void assertRefused(DeconvolveFiles files, String cause) {
    assertThatThrownBy(() -> run(files, Prior.SPARSE))
        .extracting(failure -> ExceptionUtils.throwableOfType(failure, BadInputException.class))
        .extracting(Throwable::getMessage)
        .asString()
        .contains(cause);
    assertThat(Path.of(files.output().toUri().getPath())).doesNotExist();
  }

  private DeconvolveFiles files(Cube stamps, Cube psfs) throws IOException {
    Path own = Files.createDirectory(folder.resolve("run" + runs++));
    return Runs.files(
        stamps.write(own.resolve("stamps.fits")),
        psfs.write(own.resolve("psfs.npy")),
        null,
        own.resolve("out.fits"));
  }

  private static Result run(DeconvolveFiles files, Prior prior) throws IOException {
    return Runs.run(
        files, Runs.settings(prior, ITERATIONS, Threshold.HARD), ResidentOptions.DEFAULTS);
  }
}
