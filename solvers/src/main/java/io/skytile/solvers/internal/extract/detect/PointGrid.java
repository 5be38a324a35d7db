package io.skytile.solvers.internal.extract.detect;

/** Points sorted into square cells, about one to a cell, for finding neighbours. */
final class PointGrid {
  /** Takes a point's index and a neighbour's. */
  interface Visitor {
    void visit(int point, int neighbour);
  }

  private final double[] x;
  private final double[] y;
  private final double side;
  private final int columns;
  private final int rows;
  private final int[] starts;
  private final int[] points;

  /** Coordinates are not negative. */
  PointGrid(double[] x, double[] y) {
    this.x = x;
    this.y = y;
    double width = 1;
    double height = 1;
    for (int i = 0; i < x.length; i++) {
      width = Math.max(width, x[i]);
      height = Math.max(height, y[i]);
    }
    side = Math.max(Math.sqrt(width * height / x.length), Math.max(width, height) / x.length);
    columns = (int) (width / side) + 1;
    rows = (int) (height / side) + 1;
    starts = new int[columns * rows + 2];
    points = new int[x.length];
    for (int i = 0; i < x.length; i++) {
      starts[row(y[i]) * columns + column(x[i]) + 2]++;
    }
    for (int cell = 2; cell < starts.length; cell++) {
      starts[cell] += starts[cell - 1];
    }
    for (int i = 0; i < x.length; i++) {
      points[starts[row(y[i]) * columns + column(x[i]) + 1]++] = i;
    }
  }

  /** Visits every point within the radius, itself included, and some beyond. */
  void visitNear(int point, double radius, Visitor visitor) {
    int left = column(x[point] - radius);
    int right = column(x[point] + radius);
    int bottom = row(y[point] + radius);
    for (int row = row(y[point] - radius); row <= bottom; row++) {
      for (int i = starts[row * columns + left]; i < starts[row * columns + right + 1]; i++) {
        visitor.visit(point, points[i]);
      }
    }
  }

  private int column(double position) {
    return Math.max(0, Math.min(columns - 1, (int) (position / side)));
  }

  private int row(double position) {
    return Math.max(0, Math.min(rows - 1, (int) (position / side)));
  }
}
