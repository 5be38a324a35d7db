package io.skytile.cli.sky.setup;

import io.skytile.cli.sky.setup.SetupFiles.Text;
import io.skytile.formats.BadInputException;
import io.skytile.solvers.internal.extract.detect.FilterKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A .conv file: CONV NORM or CONV NONORM, then rows of weights. */
final class FilterFile {
  private FilterFile() {}

  static FilterKernel read(Text file) throws BadInputException {
    String mode = "";
    List<double[]> rows = new ArrayList<>();
    List<String> lines = file.lines();
    for (int line = 0; line < lines.size(); line++) {
      String text = lines.get(line).split("#", -1)[0].strip().toUpperCase(Locale.ROOT);
      if (text.isEmpty()) {
        continue;
      }
      if (mode.isEmpty()) {
        if (!text.matches("CONV( +(NO)?NORM)?")) {
          throw wrong(file, "it does not begin with CONV NORM or CONV NONORM");
        }
        mode = text;
        continue;
      }
      double[] row = Arrays.stream(text.split(" +|, +|; *")).mapToDouble(Keys::number).toArray();
      if (!Arrays.stream(row).allMatch(Double::isFinite)) {
        throw wrong(file, "line " + (line + 1) + " holds something that is no number");
      }
      if (!rows.isEmpty() && row.length != rows.get(0).length) {
        throw wrong(
            file,
            "line %d has %d weights and the first row %d"
                .formatted(line + 1, row.length, rows.get(0).length));
      }
      rows.add(row);
    }
    if (rows.isEmpty() || rows.stream().flatMapToDouble(Arrays::stream).allMatch(w -> w == 0)) {
      throw wrong(file, "it holds no weights");
    }
    double[][] odd = withOddSides(rows);
    return mode.endsWith("NONORM") ? FilterKernel.plain(odd) : FilterKernel.normalised(odd);
  }

  /** The centre of an even side is the weight after its middle, so zeros at the end keep it. */
  private static double[][] withOddSides(List<double[]> rows) {
    double[][] odd = new double[rows.size() | 1][rows.get(0).length | 1];
    for (int row = 0; row < rows.size(); row++) {
      System.arraycopy(rows.get(row), 0, odd[row], 0, rows.get(row).length);
    }
    return odd;
  }

  private static BadInputException wrong(Text file, String fault) {
    return new BadInputException(
        file.name(), fault, "A filter is the line CONV NORM, then equal rows of numbers.");
  }
}
