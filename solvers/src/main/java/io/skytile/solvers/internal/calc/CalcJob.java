package io.skytile.solvers.internal.calc;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.plan.BundleReader;
import io.skytile.formats.internal.write.ImageSink;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.calc.Expression.Input;
import io.skytile.solvers.internal.calc.Expression.Sample;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.raster.BundleTasks;
import io.skytile.solvers.internal.raster.Bundles;
import io.skytile.solvers.internal.raster.Doubles;
import io.skytile.solvers.internal.raster.OutputType;
import io.skytile.solvers.internal.raster.TileLoop;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Evaluates an expression on each bundle. It reads only the bands that the expression names. */
public final class CalcJob implements Job {
  /** One for each letter. */
  public static final int MAX_INPUTS = 26;

  private final Calculation calculation;
  private final BundleTasks tasks;

  /** Throws an {@link ExpressionException} if the text is wrong, or fits none of the bundles. */
  public CalcJob(
      String text, Bundles bundles, ImageTarget target, OutputType type, @Nullable TileSize tile)
      throws IOException {
    calculation = new Calculation(text, type, tile);
    // Inputs that have every band leave only the faults that lie in the text itself.
    Input any = new Input(Integer.MAX_VALUE, false);
    Expression.parse(text, bundles.members().get(0).stream().map(file -> any).toList());
    boolean several = bundles.members().size() > 1;
    tasks = new BundleTasks(bundles, target, 0, (name, images) -> describe(images, several));
  }

  private ImageSpec describe(List<ImageInfo> images, boolean several) throws BadInputException {
    try {
      return calculation.spec(calculation.parse(images), images);
    } catch (ExpressionException unfit) {
      if (!several) {
        throw unfit;
      }
      String problem = String.valueOf(unfit.getMessage()).lines().findFirst().orElseThrow();
      throw new BadInputException(images.get(0).file(), problem, "Run it on its own.");
    }
  }

  @Override
  public Workload workload() {
    return tasks.workload(1);
  }

  @Override
  public Optional<Outcome> finished() {
    return tasks.finished();
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    return tasks.write(spark, calculation);
  }

  private record Calculation(String text, OutputType type, @Nullable TileSize tile)
      implements BundleTasks.Writer {
    Expression parse(List<ImageInfo> images) {
      return Expression.parse(
          text,
          images.stream()
              .map(image -> new Input(image.bands(), image.encoding().type().isComplex()))
              .toList());
    }

    /** The unit goes, as nothing says that the result still has it. */
    ImageSpec spec(Expression expression, List<ImageInfo> images) {
      ImageInfo first = images.get(0);
      Metadata metadata = first.metadata().withUnit("");
      if (expression.bands() == first.bands()) {
        metadata = metadata.unscaled().withColour(Colour.GREY);
        metadata = metadata.withBands(metadata.bands().stream().map(b -> b.withUnit("")).toList());
      } else {
        metadata = metadata.withoutBands();
      }
      return type.spec(first, expression.bands(), metadata);
    }

    @Override
    public Written write(BundleReader bundle, ImageSink sink) throws IOException {
      List<ImageInfo> images = new ArrayList<>();
      for (int i = 0; i < bundle.size(); i++) {
        images.add(bundle.reader(i).info());
      }
      Expression expression = parse(images);
      ImageSpec spec = spec(expression, images);
      return sink.write(
          bundle.configuration(),
          bundle.number(),
          spec,
          bundle.rows(),
          out -> evaluate(expression, bundle, spec, out));
    }

    private void evaluate(Expression expression, BundleReader bundle, ImageSpec spec, RunWriter out)
        throws IOException {
      List<Sample> samples = expression.samples();
      TileSize size = TileLoop.size(tile, spec, samples.size(), 0, 0);
      TileGrid tiles = new TileGrid(spec.bounds(), bundle.rows(), size, 0, 0);
      int most = Math.toIntExact(tiles.get(0).core().area());
      List<double[]> values = samples.stream().map(sample -> new double[most]).toList();
      double[] results = new double[Math.multiplyExact(most, spec.bands())];
      Doubles doubles = new Doubles();
      for (Tile each : tiles) {
        Window core = each.core();
        for (int band = 0; band < spec.bands(); band++) {
          for (int i = 0; i < samples.size(); i++) {
            Sample sample = samples.get(i);
            if (band == 0 || sample.band() == Sample.EACH_BAND) {
              read(doubles, bundle.reader(sample.input()), sample, core, band, values.get(i));
            }
          }
          expression.evaluate(values, (int) core.area(), results, band * (int) core.area());
        }
        if (spec.encoding().type() == SampleType.FLOAT32) {
          dropOverflows(results);
        }
        out.write(core, results);
      }
    }

    private static void read(
        Doubles doubles, ImageReader reader, Sample sample, Window core, int current, double[] out)
        throws IOException {
      int band = sample.band() == Sample.EACH_BAND ? current : sample.band();
      if (reader.info().encoding().type().isComplex()) {
        doubles.readPart(reader, core, band, sample.imaginary(), out);
      } else {
        doubles.read(reader, core, band, out, 0);
      }
    }

    private static void dropOverflows(double[] results) {
      for (int i = 0; i < results.length; i++) {
        if (Float.isInfinite((float) results[i])) {
          results[i] = Double.NaN;
        }
      }
    }
  }
}
