package io.skytile.solvers.internal.pca;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The explained variance, as a run prints it. */
final class VarianceTable {
  private static final int LEADING_ROWS = 10;

  private VarianceTable() {}

  static List<String> lines(PcaModel model) {
    Axes axes = model.axes();
    List<String> lines = new ArrayList<>();
    lines.add("component        eigenvalue   variance  cumulative");
    for (int k = 0; k < axes.kept(); k++) {
      if (k < LEADING_ROWS || k == axes.kept() - 1) {
        lines.add(
            String.format(
                Locale.ROOT,
                "%9d  %16.10g  %8.4f%%  %9.4f%%",
                k + 1,
                axes.eigenvalues()[k],
                100 * axes.share(k, k + 1),
                100 * axes.share(0, k + 1)));
      } else if (k == LEADING_ROWS) {
        lines.add("      ...");
      }
    }
    lines.add(
        String.format(
            Locale.ROOT,
            "Kept %d of %d components, which explain %.4f%% of the variance of %d pixels",
            axes.kept(),
            axes.eigenvalues().length,
            100 * axes.share(0, axes.kept()),
            model.pixels()));
    return lines;
  }
}
