package io.skytile.cli.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.ImageSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every command does with inputs that change, hide or are its own results. */
class InputPolicyTest {
  private static final int SIDE = 64;

  @TempDir Path folder;

  private Path write(String name, long level, int hdus) throws IOException {
    long[] pixels = LongStream.range(0, SIDE * SIDE).map(at -> level + at % 7).toArray();
    FitsBuilder file = new FitsBuilder();
    for (int hdu = 0; hdu < hdus; hdu++) {
      file.image(16, FitsBuilder.axes(SIDE, SIDE), FitsBuilder.samples(16, pixels), "");
    }
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.write(folder.resolve(name), file.bytes());
  }

  private Run run(String line) {
    return Run.in(folder, line);
  }

  /** Replaces its input with a file of the same size and time, between two passes. */
  private record Swap(String from, String to) implements Operation {
    @Override
    public ImageInfo describe(List<ImageInfo> inputs) {
      return inputs.get(0);
    }

    @Override
    public Operation survey(Survey images) throws IOException {
      Files.setLastModifiedTime(Path.of(from), Files.getLastModifiedTime(Path.of(to)));
      Files.move(Path.of(from), Path.of(to), StandardCopyOption.ATOMIC_MOVE);
      return this;
    }

    @Override
    public ImageSource apply(List<ImageSource> inputs) {
      return inputs.get(0);
    }
  }

  private void convert(Chain chain, Configuration conf, Callable<?> afterPlanning)
      throws Exception {
    ImageJob job =
        new ImageSink(chain, ImageTarget.of(conf, folder + "/o.fits", false), null).job();
    afterPlanning.call();
    try (TaskEngine engine = new ThreadEngine(conf, 2)) {
      job.run(engine);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anInputThatIsReplacedFailsByName(boolean betweenPasses) throws IOException {
    Path input = write("a.fits", 100, 1);
    Files.setLastModifiedTime(input, FileTime.fromMillis(1_000_000));
    Path other = write("b.fits", 500, 1);
    Configuration conf = new Configuration();
    conf.setLong("fs.local.block.size", 3000);
    Chain plain = Chain.of(InputLister.list(List.of(input.toString()), conf));
    Chain chain = betweenPasses ? plain.then(new Swap(other.toString(), input.toString())) : plain;
    assertThatThrownBy(
            () ->
                convert(
                    chain,
                    conf,
                    () ->
                        betweenPasses
                            ? input
                            : Files.move(other, input, StandardCopyOption.ATOMIC_MOVE)))
        .hasMessageContaining("a.fits: it changed while it was read");
    assertThat(folder.resolve("o.fits")).doesNotExist();
  }

  @Test
  void everyEntryOfAFolderIsReadOrNamed() throws Exception {
    write("in/two\nlines.fits", 100, 1);
    write("in/night\r1/a.fits", 100, 1);
    Files.createSymbolicLink(folder.resolve("in/unmounted"), folder.resolve("absent"));
    // Java cannot spell a name in Latin-1.
    String latin = "mkdir \"$(printf 'N\\344chte')\" && touch \"$(printf 'M\\374ller.fits')\"";
    assertThat(
            new ProcessBuilder("sh", "-c", latin)
                .directory(folder.resolve("in").toFile())
                .start()
                .waitFor())
        .isZero();
    run("filter mean ~/in -o ~/out/")
        .ends(
            3,
            "Wrote 2 images",
            "chte: its name is not valid",
            "ller.fits: its name is not valid",
            "unmounted: it is a broken link");
    assertThat(folder.resolve("out/two\nlines.fits")).exists();
  }

  @Test
  void resultsInsideTheInputFolderAreNoInputs() throws IOException {
    write("in/a.fits", 100, 1);
    write("in/b.fits", 200, 1);
    for (String again : List.of("--resume", "--resume", "--overwrite --size 5")) {
      run("filter mean ~/in -o ~/in/out/ " + again).ends(0);
    }
    assertThat(folder.resolve("in/out/out")).doesNotExist();
    write("raw/a.fits", 100, 1);
    run("extract ~/raw -o ~/raw/cat.fits --resume").ends(0);
    run("extract ~/raw -o ~/raw/cat.fits --resume").ends(0, "Nothing to do");
    write("set/a.fits", 100, 1);
    run("ingest ~/set -o ~/set/all --resume").ends(0);
    run("ingest ~/set -o ~/set/all --resume").ends(0, "Nothing to do");
  }

  @Test
  void aStackReplacesItselfButNoFrame() throws IOException {
    write("in/a.fits", 100, 1);
    write("in/b.fits", 200, 1);
    run("stack mean ~/in -o ~/in/a.fits --overwrite").ends(1, "overwrite the input");
    run("stack mean ~/in -o ~/in/deep.fits").ends(0, "from 2 frames");
    run("stack mean ~/in -o ~/in/deep.fits --overwrite").ends(0, "from 2 frames");
  }

  @Test
  void theFileThatKeepsAFolderFromBeingReplacedIsNamed() throws IOException {
    write("a.fits", 100, 1);
    write("o.parquet/part-00000.parquet", 0, 1);
    write("o.parquet/notes.txt", 0, 1);
    run("extract ~/a.fits -o ~/o.parquet --overwrite").ends(1, "notes.txt");
  }

  @Test
  void theTasksOfAFileDoNotEachReadItsHeaders() throws IOException {
    Path file = write("a.fits", 100, 1500);
    run("extract ~/a.fits -o ~/o.csv --engine threads -D fs.local.block.size=1m --report ~/r.json")
        .ends(0, "1500 images");
    long read =
        new ObjectMapper().readTree(folder.resolve("r.json").toFile()).get("bytesRead").asLong();
    assertThat(read).isBetween(1500L * SIDE * SIDE * 2, Files.size(file));
  }

  @Test
  void ingestMakesAnImageOfEachChip() throws IOException {
    write("a.fits", 100, 3);
    run("ingest ~/a.fits -o ~/one").ends(0, "first of its 3 images", "1 image of");
    run("ingest ~/a.fits -o ~/all --all-hdus").ends(0, "3 images of");
  }

  @Test
  void aWarningOfManyFilesIsCounted() throws IOException {
    for (int file = 0; file < 13; file++) {
      write("in/" + file + ".fits", 100, 2);
    }
    assertThat(run("convert ~/in ~/out/").ends(0, "3 more file(s)").messages()).hasSize(11);
  }
}
