package io.skytile.cli.raster;

import io.skytile.cli.image.HduOptions;
import io.skytile.cli.run.GridOption;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.calc.Calculation;
import io.skytile.solvers.internal.ops.calc.Expression;
import io.skytile.solvers.internal.ops.calc.ExpressionException;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

/** The {@code calc} command. */
@Command(
    name = "calc",
    preprocessor = CalcCommand.LeadingMinus.class,
    description = {
      "Compute an image pixel by pixel from aligned images.",
      "The inputs are a, b, c and so on; a[3] is the third band of a.",
      "Expressions between semicolons become the bands of one image.",
      "Operators: + - * / %% ^ << >> < <= > >= == != and or not",
      "Functions: where min max clip abs sign sqrt cbrt pow hypot exp log log2 log10 log1p",
      "  sin cos tan asin acos atan atan2 sinh cosh tanh floor ceil round isnan",
      "  bitand bitor bitxor, and for complex samples abs arg real imag conj"
    },
    footer = {
      "  skytile calc '(a - b) / c' raw.fits dark.fits flat.fits -o calibrated.fits",
      "  skytile calc '(a[4] - a[3]) / (a[4] + a[3])' landsat.img -o ndvi.tif",
      "  skytile calc '20 * log10(abs(a))' slc/ -o decibels/"
    })
public final class CalcCommand extends RasterCommand {
  /** No real argument can hold this character. */
  private static final String SHIELD = "\0";

  /** Takes a first word such as {@code -a} as the expression, though it looks like an option. */
  static final class LeadingMinus implements IParameterPreprocessor {
    @Override
    public boolean preprocess(
        Stack<String> words, CommandSpec command, ArgSpec unused, Map<String, Object> info) {
      if (!words.isEmpty()
          && words.peek().matches("(?s)-[^-D].*")
          && !command.optionsMap().containsKey(words.peek().split("=", 2)[0])) {
        words.push(SHIELD + words.pop());
      }
      return false;
    }
  }

  @Parameters(index = "0", paramLabel = "EXPRESSION", description = "Quote it for the shell.")
  private String expression;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Images. For an output folder: a folder or one file for each letter.")
  private List<String> inputs;

  @Mixin private HduOptions hdus;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private GridOption grid;

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output()).eachInputIfFolder();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {

    expression = expression.replace(SHIELD, "");
    OutputType type = outputType();
    ImageTarget target = target(run, session);
    Bundles bundles = bundles(run, target);
    int count = bundles.members().get(0).size();
    if (count > Calculation.MAX_INPUTS) {
      throw usage(count + " inputs are more than the letters a to z; stack combines any number");
    }
    if (count > 1 && !Expression.combinesInputs(expression)) {
      throw usage(
          "The expression uses only a, but there are %d inputs; for one result each, end OUT in /"
              .formatted(count));
    }
    try {
      Calculation calculation = new Calculation(expression, type, bundles.members().size() > 1);
      calculation.check(count);
      return new ImageSink(hdus.applyTo(run.images(bundles)).then(calculation), target, tile())
          .job();
    } catch (ExpressionException wrong) {
      throw usage(String.valueOf(wrong.getMessage()));
    }
  }

  private Bundles bundles(Run run, ImageTarget target) throws IOException {
    if (target.isFolder() && !Expression.combinesInputs(expression)) {
      return Bundles.each(run.list(inputs));
    }
    List<List<InputFile>> groups = listEach(inputs, run);
    return target.isFolder() && groups.size() > 1
        ? paired(groups, inputs, run)
        : Bundles.one(joined(groups));
  }
}
