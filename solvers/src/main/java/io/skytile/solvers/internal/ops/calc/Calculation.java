package io.skytile.solvers.internal.ops.calc;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.Mismatches;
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
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Evaluates expressions pixel by pixel, each into its own bands of the result. It reads only the
 * bands that they name.
 *
 * @param oneOfMany whether images that the expression does not fit are bad inputs, rather than a
 *     fault of the expression
 */
public record Calculation(String text, OutputType type, boolean oneOfMany) implements Operation {
  /** One for each letter. */
  public static final int MAX_INPUTS = 26;

  /** Throws an {@link ExpressionException} for the faults that lie in the text itself. */
  public void check(int inputs) {
    new Parser(text, Collections.nCopies(inputs, new Input(Integer.MAX_VALUE, false))).parseAll();
  }

  /**
   * Nothing says that the values still mean what they did. Bands keep their names and wavelengths
   * only if none is mixed with another.
   */
  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    List<Expression> parts = parse(inputs);
    int bands = parts.stream().mapToInt(Expression::bands).sum();
    ImageInfo first = inputs.get(0);
    boolean bandByBand = parts.size() == 1 && bands == first.bands();
    boolean sameBands =
        bandByBand
            && (bands > 1
                ? Mismatches.wavelengths(cubes(parts.get(0), inputs)).isEmpty()
                : inputs.size() == 1);
    Metadata metadata =
        sameBands
            ? Meaning.keep(inputs, Meaning.BAND_NAMES, Meaning.WAVELENGTHS)
            : Meaning.keep(inputs);
    return type.of(
        first, bands, bandByBand ? metadata.withColour(Colour.GREY) : metadata.withoutBands());
  }

  @Override
  public List<String> warnings(List<ImageSource> inputs) {
    Parser parser = parser(Operation.infos(inputs));
    parser.parseAll();
    return parser.warnings();
  }

  /** A ratio of two units, or of two single bands, is what an expression is for. */
  @Override
  public List<String> mismatches(List<ImageInfo> inputs) throws BadInputException {
    List<String> found = new ArrayList<>();
    for (Expression part : parse(inputs)) {
      Mismatches.wavelengths(cubes(part, inputs)).ifPresent(found::add);
      for (List<Sample> pair : part.alike()) {
        Mismatches.units(pair.stream().map(sample -> bandOf(inputs, sample)).toList())
            .ifPresent(found::add);
      }
    }
    return found;
  }

  private static ImageInfo bandOf(List<ImageInfo> inputs, Sample sample) {
    ImageInfo image = inputs.get(sample.input());
    return sample.band() == Sample.EACH_BAND
        ? image
        : image.with(
            1, image.encoding(), Metadata.NONE.withUnit(Mismatches.unit(image, sample.band())));
  }

  /** The inputs that an expression takes band by band. */
  private static List<ImageInfo> cubes(Expression expression, List<ImageInfo> inputs) {
    return expression.samples().stream()
        .filter(sample -> sample.band() == Sample.EACH_BAND)
        .map(sample -> inputs.get(sample.input()))
        .toList();
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) throws BadInputException {
    List<ImageInfo> images = Operation.infos(inputs);
    return new Evaluated(parse(images), inputs, describe(images));
  }

  private Parser parser(List<ImageInfo> images) {
    return new Parser(
        text,
        images.stream()
            .map(image -> new Input(image.bands(), image.encoding().type().isComplex()))
            .toList());
  }

  private List<Expression> parse(List<ImageInfo> images) throws BadInputException {
    try {
      return parser(images).parseAll();
    } catch (ExpressionException unfit) {
      if (!oneOfMany) {
        throw unfit;
      }
      String problem = String.valueOf(unfit.getMessage()).lines().findFirst().orElseThrow();
      throw new BadInputException(images.get(0).file(), problem, "Run it on its own.");
    }
  }

  private static final class Evaluated extends ComputedImage {
    private final List<Expression> parts;
    private final List<Sample> samples;
    private final List<ImageSource> inputs;
    private final Doubles doubles = new Doubles();
    private List<double[]> values = List.of();
    private double[] results = new double[0];

    Evaluated(List<Expression> parts, List<ImageSource> inputs, ImageInfo result) {
      super(result);
      this.parts = parts;
      this.samples = parts.stream().flatMap(part -> part.samples().stream()).distinct().toList();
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
      for (int i = 0; i < samples.size(); i++) {
        if (samples.get(i).band() != Sample.EACH_BAND) {
          load(samples.get(i), core, 0, values.get(i));
        }
      }
      int done = 0;
      for (Expression part : parts) {
        List<Sample> used = part.samples();
        List<double[]> own =
            used.stream().map(sample -> values.get(samples.indexOf(sample))).toList();
        for (int band = 0; band < part.bands(); band++) {
          for (int i = 0; i < used.size(); i++) {
            if (used.get(i).band() == Sample.EACH_BAND) {
              load(used.get(i), core, band, own.get(i));
            }
          }
          part.evaluate(own, area, results, done++ * area);
        }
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
