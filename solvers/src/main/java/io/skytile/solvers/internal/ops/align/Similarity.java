package io.skytile.solvers.internal.ops.align;

/** A shift, turn and scale about the middle of a frame's quad, perhaps after a flip. */
record Similarity(
    double fromX, double fromY, double toX, double toY, double cos, double sin, int parity) {
  /** The one that best lays a quad of the frame on one of the reference. */
  static Similarity between(StarTree frame, Quad own, StarTree field, Quad other, boolean flip) {
    double fromX = 0;
    double fromY = 0;
    double toX = 0;
    double toY = 0;
    for (int i = 0; i < 4; i++) {
      fromX += frame.x(own.stars()[i]) / 4;
      fromY += frame.y(own.stars()[i]) / 4;
      toX += field.x(other.stars()[i]) / 4;
      toY += field.y(other.stars()[i]) / 4;
    }
    int parity = flip ? -1 : 1;
    double cos = 0;
    double sin = 0;
    double spread = 0;
    for (int i = 0; i < 4; i++) {
      double x = frame.x(own.stars()[i]) - fromX;
      double y = parity * (frame.y(own.stars()[i]) - fromY);
      double u = field.x(other.stars()[i]) - toX;
      double v = field.y(other.stars()[i]) - toY;
      cos += x * u + y * v;
      sin += x * v - y * u;
      spread += x * x + y * y;
    }
    return new Similarity(fromX, fromY, toX, toY, cos / spread, sin / spread, parity);
  }

  double x(double x, double y) {
    return toX + cos * (x - fromX) - sin * parity * (y - fromY);
  }

  double y(double x, double y) {
    return toY + sin * (x - fromX) + cos * parity * (y - fromY);
  }

  double squaredScale() {
    return cos * cos + sin * sin;
  }
}
