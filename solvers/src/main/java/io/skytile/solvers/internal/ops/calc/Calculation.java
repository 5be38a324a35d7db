package io.skytile.solvers.internal.ops.calc;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Doubles;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.solvers.internal.ops.calc.Expression.Input;
import io.skytile.solvers.internal.ops.calc.Expression.Sample;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Collections;
import java.util.List;

/**
 * Evaluates an expression pixel by pixel. It reads only the bands that the expression names.
 *
 * @param oneOfMany whether images that the expression does not fit are bad inputs, rather than a
 *     fault of the expression
 */
public record Calculation(String text, OutputType type, boolean oneOfMany) implements Operation {
  /** One for each letter. */
  public static final int MAX_INPUTS = 26;

  /** Throws an {@link ExpressionException} for the faults that lie in the text itself. */
  public void check(int inputs) {
    Expression.parse(text, Collections.nCopies(inputs, new Input(Integer.MAX_VALUE, false)));
  }

  /** The unit goes, as nothing says that the result still has it. */
  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    int bands = parse(inputs).bands();
    ImageInfo first = inputs.get(0);
    Metadata metadata = first.metadata().withUnit("");
    if (bands == first.bands()) {
      metadata = metadata.unscaled().withColour(Colour.GREY);
      metadata = metadata.withBands(metadata.bands().stream().map(b -> b.withUnit("")).toList());
    } else {
      metadata = metadata.withoutBands();
    }
    return type.of(first, bands, metadata);
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) throws BadInputException {
    List<ImageInfo> images = Operation.infos(inputs);
    return new Evaluated(parse(images), inputs, describe(images));
  }

  private Expression parse(List<ImageInfo> images) throws BadInputException {
    try {
      return Expression.parse(
          text,
          images.stream()
              .map(image -> new Input(image.bands(), image.encoding().type().isComplex()))
              .toList());
    } catch (ExpressionException unfit) {
      if (!oneOfMany) {
        throw unfit;
      }
      String problem = String.valueOf(unfit.getMessage()).lines().findFirst().orElseThrow();
      throw new BadInputException(images.get(0).file(), problem, "Run it on its own.");
    }
  }

  private static final class Evaluated extends ComputedImage {
    private final Expression expression;
    private final List<Sample> samples;
    private final List<ImageSource> inputs;
    private final Doubles doubles = new Doubles();
    private List<double[]> values = List.of();
    private double[] results = new double[0];

    Evaluated(Expression expression, List<ImageSource> inputs, ImageInfo result) {
      super(result);
      this.expression = expression;
      this.samples = expression.samples();
      this.inputs = inputs;
    }

    @Override
    public TileSize tileSize() {
      return tileSize(samples.size(), 0, 0);
    }

    @Override
    protected TileValues compute(Window core) throws IOException {
      int area = Math.toIntExact(core.area());
      int count = Math.multiplyExact(area, info().bands());
      if (results.length < count) {
        values = samples.stream().map(sample -> new double[area]).toList();
        results = new double[count];
      }
      for (int band = 0; band < info().bands(); band++) {
        for (int i = 0; i < samples.size(); i++) {
          if (band == 0 || samples.get(i).band() == Sample.EACH_BAND) {
            load(samples.get(i), core, band, values.get(i));
          }
        }
        expression.evaluate(values, area, results, band * area);
      }
      if (info().encoding().type() == SampleType.FLOAT32) {
        dropOverflows(count);
      }
      return new TileValues.Precise(core, results);
    }

    private void load(Sample sample, Window core, int current, double[] out) throws IOException {
      ImageSource input = inputs.get(sample.input());
      int band = sample.band() == Sample.EACH_BAND ? current : sample.band();
      if (input.info().encoding().type().isComplex()) {
        doubles.readPart(input, core, band, sample.imaginary(), out);
      } else {
        doubles.read(input, core, band, out, 0);
      }
    }

    private void dropOverflows(int count) {
      for (int i = 0; i < count; i++) {
        if (Float.isInfinite((float) results[i])) {
          results[i] = Double.NaN;
        }
      }
    }
  }
}
