package io.skytile.solvers.internal.ops.calc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A parsed expression: steps in the order of evaluation, of which one is the result. */
public final class Expression {
  /** How many pixels one step takes at a time, so that all steps' rows stay in the cache. */
  private static final int RUN = 512;

  /** What the parser must know of an input. */
  public record Input(int bands, boolean complex) {}

  sealed interface Step permits Constant, Sample, Apply {}

  record Constant(double value) implements Step {}

  /**
   * A band of an input, or one part of it if it is complex.
   *
   * @param band 0-based, or {@link #EACH_BAND}
   */
  public record Sample(int input, int band, boolean imaginary) implements Step {
    /** Stands for the band that is being computed. */
    public static final int EACH_BAND = -1;
  }

  record Apply(Operator operator, int first, int second, int third) implements Step {}

  private final List<Step> steps;
  private final int result;
  private final int bands;

  Expression(List<Step> steps, int result, int bands) {
    this.steps = List.copyOf(steps);
    this.result = result;
    this.bands = bands;
  }

  /** Reads an expression in which the inputs are a, b, c and so on. */
  public static Expression parse(String text, List<Input> inputs) {
    return new Parser(text, inputs).parse();
  }

  /** Whether an expression names any input but the first. */
  public static boolean combinesInputs(String text) {
    Tokens tokens = new Tokens(text);
    while (!tokens.peek().isEmpty()) {
      if (tokens.take().matches("[b-zB-Z]")) {
        return true;
      }
    }
    return false;
  }

  /** The bands of the result. */
  public int bands() {
    return bands;
  }

  /** The samples that the expression reads, each once. */
  public List<Sample> samples() {
    return steps.stream().filter(Sample.class::isInstance).map(Sample.class::cast).toList();
  }

  /** The pairs of samples that are added, subtracted or compared with no factor between them. */
  List<List<Sample>> alike() {
    List<List<Sample>> pairs = new ArrayList<>();
    Sample[] origins = new Sample[steps.size()];
    for (int i = 0; i < origins.length; i++) {
      if (steps.get(i) instanceof Sample sample) {
        origins[i] = sample;
      } else if (steps.get(i) instanceof Apply step && step.operator().needsOneUnit()) {
        Sample first = origins[step.first()];
        Sample second = origins[step.second()];
        if (first != null && second != null) {
          pairs.add(List.of(first, second));
          origins[i] = step.operator().isTest() ? null : first;
        }
      }
    }
    return pairs;
  }

  /** Computes {@code count} pixels from one array for each of {@link #samples}. NaN is missing. */
  public void evaluate(List<double[]> samples, int count, double[] out, int to) {
    double[][] rows = new double[steps.size()][Math.min(RUN, count)];
    for (int i = 0; i < rows.length; i++) {
      if (steps.get(i) instanceof Constant constant) {
        Arrays.fill(rows[i], constant.value());
      }
    }
    for (int done = 0; done < count; done += RUN) {
      int length = Math.min(RUN, count - done);
      int sample = 0;
      for (int i = 0; i < rows.length; i++) {
        if (steps.get(i) instanceof Apply step) {
          step.operator()
              .apply(rows[step.first()], rows[step.second()], rows[step.third()], rows[i], length);
        } else if (steps.get(i) instanceof Sample) {
          System.arraycopy(samples.get(sample++), done, rows[i], 0, length);
        }
      }
      for (int i = 0; i < length; i++) {
        out[to + done + i] = Operator.finite(rows[result][i]);
      }
    }
  }
}
