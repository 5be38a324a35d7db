package io.skytile.solvers.internal.preview;

/** Smooth ellipses, as the share of each picture pixel that they cover. Needs no display. */
final class Outlines {
  /** In picture pixels, so that a source of a reduced image is still ringed and not hidden. */
  private static final double MIN_SEMI_AXIS = 2.5;

  private static final double POINTS_PER_PIXEL = 4;

  private final View view;
  private final byte[] cover;
  private long count;

  Outlines(View view) {
    this.view = view;
    this.cover = new byte[view.width() * view.height()];
  }

  /**
   * Adds an ellipse in a catalogue's terms: the first pixel's centre is (1, 1), and the angle is in
   * degrees from the x axis towards the y axis. Without a size it is a small circle.
   */
  void add(double x, double y, double major, double minor, double degrees) {
    double centreX = (x - 0.5) / view.factor() - 0.5;
    double centreY = (y - 0.5) / view.factor() - 0.5;
    if (!Double.isFinite(centreX + centreY)) {
      return;
    }
    double a = semiAxis(major);
    double b = semiAxis(minor);
    double angle = Double.isFinite(degrees) ? Math.toRadians(degrees) : 0;
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    int points = (int) (2 * Math.PI * Math.max(a, b) * POINTS_PER_PIXEL);
    for (int i = 0; i < points; i++) {
      double u = a * Math.cos(2 * Math.PI * i / points);
      double v = b * Math.sin(2 * Math.PI * i / points);
      dab(centreX + u * cos - v * sin, centreY + u * sin + v * cos);
    }
    count++;
  }

  private double semiAxis(double imagePixels) {
    double pixels = imagePixels / view.factor();
    return pixels > MIN_SEMI_AXIS ? Math.min(pixels, view.width() + view.height()) : MIN_SEMI_AXIS;
  }

  private void dab(double x, double y) {
    if (x <= -1 || y <= -1 || x >= view.width() || y >= view.height()) {
      return;
    }
    for (int row = Math.max(0, (int) y); row < Math.min(view.height(), y + 1); row++) {
      for (int column = Math.max(0, (int) x); column < Math.min(view.width(), x + 1); column++) {
        double distance = Math.sqrt((column - x) * (column - x) + (row - y) * (row - y));
        int at = row * view.width() + column;
        cover[at] = (byte) Math.max(cover(at), Math.min(255, (int) (320 * (1 - distance))));
      }
    }
  }

  /** From 0 to 255. */
  int cover(int pixel) {
    return cover[pixel] & 255;
  }

  long count() {
    return count;
  }
}
