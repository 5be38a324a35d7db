package io.skytile.solvers.internal.extract.detect;

/** Groups runs into 8-connected components, by union-find in reusable arrays. */
final class Labeller {
  private int[] labels = new int[0];
  private int[] starts = new int[0];

  /**
   * Appends the runs of {@code source}, which are in raster order, to {@code target}, component
   * after component in the order of their last pixels. Returns the number of components.
   */
  int group(Runs source, Runs target) {
    int size = source.size();
    if (labels.length < size + 1) {
      labels = new int[size + size / 2 + 1];
      starts = new int[labels.length + 1];
    }
    link(source);
    // A root is its component's last run, and every other run points to a later one.
    int components = 0;
    for (int run = size - 1; run >= 0; run--) {
      labels[run] = labels[run] == run ? components++ : labels[labels[run]];
    }
    for (int run = 0; run < size; run++) {
      labels[run] = components - 1 - labels[run];
    }
    sortByLabel(source, labels, components, target, starts);
    return components;
  }

  /** Where a component of the last grouping starts in its target; one more gives the end. */
  int start(int component) {
    return starts[component];
  }

  /** A stable counting sort. {@code starts} needs two more elements than there are labels. */
  static void sortByLabel(Runs source, int[] labels, int labelCount, Runs target, int[] starts) {
    starts[0] = target.size();
    starts[1] = target.size();
    for (int label = 0; label < labelCount; label++) {
      starts[label + 2] = 0;
    }
    for (int run = 0; run < source.size(); run++) {
      starts[labels[run] + 2]++;
    }
    for (int label = 0; label < labelCount; label++) {
      starts[label + 2] += starts[label + 1];
    }
    target.extend(source.size());
    for (int run = 0; run < source.size(); run++) {
      target.set(starts[labels[run] + 1]++, source, run);
    }
  }

  private void link(Runs runs) {
    int above = 0;
    for (int run = 0; run < runs.size(); run++) {
      labels[run] = run;
      int previousRow = runs.y(run) - 1;
      while (runs.y(above) < previousRow
          || (runs.y(above) == previousRow && runs.right(above) < runs.left(run))) {
        above++;
      }
      for (int other = above;
          runs.y(other) == previousRow && runs.left(other) <= runs.right(run);
          other++) {
        int node = other;
        while (node != run) {
          int parent = labels[node];
          labels[node] = run;
          node = parent == node ? run : parent;
        }
      }
    }
  }
}
