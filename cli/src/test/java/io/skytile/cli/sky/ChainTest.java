package io.skytile.cli.sky;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.extract.CatalogueSink;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.background.SkyMap;
import io.skytile.solvers.internal.ops.calc.Calculation;
import io.skytile.solvers.internal.ops.filter.Filter;
import io.skytile.solvers.internal.ops.filter.Gaussian;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.TableSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Operations that feed one another, with no file between them. */
class ChainTest {
  private static final int WIDTH = 1500;
  private static final int HEIGHT = 1450;

  @TempDir Path folder;

  /** The middle step rounds to integers, as its file would. */
  @ParameterizedTest
  @CsvSource({"threads, 33554432", "threads, 1000000", "spark, 3000000"})
  void threeOperationsIntoExtractGiveTheCatalogueOfTheSeparateCommands(String kind, long blockSize)
      throws IOException {
    ByteBuffer pixels = ByteBuffer.allocate(Float.BYTES * WIDTH * HEIGHT);
    pixels.asFloatBuffer().put(new SyntheticSky(WIDTH, HEIGHT, 300, 5).render().samples());
    Files.write(
        folder.resolve("raw.fits"),
        new FitsBuilder().image(-32, FitsBuilder.axes(WIDTH, HEIGHT), pixels.array(), "").bytes());
    Run.in(folder, "filter gaussian ~/raw.fits -o ~/a.fits").ends(0);
    Run.in(folder, "calc a*3+7 ~/a.fits --type int32 -o ~/b.fits").ends(0);
    Run.in(folder, "background ~/b.fits --subtract -o ~/c.fits").ends(0);
    Run.in(folder, "extract ~/c.fits -o ~/separate.csv").ends(0);

    Configuration conf = new Configuration();
    conf.setLong("fs.local.block.size", blockSize);
    Chain chain =
        Chain.of(InputLister.list(List.of(folder + "/raw.fits"), conf))
            .then(new Filter(new Gaussian(1, Gaussian.fullSize(1)), OutputType.DEFAULT))
            .then(new Calculation("a*3+7", new OutputType(SampleType.INT32, null), false))
            .then(new SkyMap(SkyMap.Product.SUBTRACTED, ExtractSettings.DEFAULT.mesh()));
    TableSink.Target target =
        new TableSink.Target(
            Locations.resolve(folder + "/chained.csv", conf), TableFormat.CSV, false, "");
    Job job =
        new CatalogueSink(conf, chain, ExtractSettings.DEFAULT, null, target, RunPolicy.plain(true))
            .job();
    try (TaskEngine engine =
        kind.equals("spark") ? SparkEngine.owning(localSpark(), conf) : new ThreadEngine(conf, 2)) {
      job.run(engine);
    }

    assertThat(job.workload().splits().size() > 1).isEqualTo(blockSize < pixels.capacity());
    String separate = Files.readString(folder.resolve("separate.csv"));
    assertThat(separate.lines()).hasSizeGreaterThan(200);
    assertThat(folder.resolve("chained.csv")).hasContent(separate.replace("c.fits", "raw.fits"));
  }

  private static JavaSparkContext localSpark() {
    return new JavaSparkContext(
        new SparkConf()
            .setMaster("local[2]")
            .setAppName("chain")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1"));
  }
}
