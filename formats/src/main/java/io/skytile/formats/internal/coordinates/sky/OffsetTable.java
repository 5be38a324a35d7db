package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Base64;

/** A look-up table of corrections to one pixel coordinate. Beyond its edges, they stay the same. */
final class OffsetTable implements Serializable {
  private static final long serialVersionUID = 1;
  private static final byte VERSION = 1;
  private static final int HEAD_BYTES = 1 + Integer.BYTES + 4 * Double.BYTES;

  private final int width;
  private final Point start;
  private final Point step;
  private final float[] values;

  /**
   * Takes the values row by row. The first lies at {@code start} from the image's reference pixel,
   * which keeps the table true for a crop.
   */
  OffsetTable(int width, Point start, Point step, float[] values) {
    this.width = width;
    this.start = start;
    this.step = step;
    this.values = values;
  }

  double at(Point offset) {
    int height = values.length / width;
    double x = Math.max(0, Math.min(width - 1, (offset.x() - start.x()) / step.x()));
    double y = Math.max(0, Math.min(height - 1, (offset.y() - start.y()) / step.y()));
    int row = (int) y;
    double below = inRow(row, x);
    return below + (y - row) * (inRow(Math.min(row + 1, height - 1), x) - below);
  }

  private double inRow(int row, double x) {
    int column = (int) x;
    double left = values[row * width + column];
    return left + (x - column) * (values[row * width + Math.min(column + 1, width - 1)] - left);
  }

  String encoded() {
    ByteBuffer bytes = ByteBuffer.allocate(HEAD_BYTES + Float.BYTES * values.length);
    bytes.put(VERSION).putInt(width).putDouble(start.x()).putDouble(start.y());
    bytes.putDouble(step.x()).putDouble(step.y()).asFloatBuffer().put(values);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.array());
  }

  static OffsetTable decode(String text) throws UnusableWcsException {
    try {
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getUrlDecoder().decode(text));
      int width = bytes.get() == VERSION ? bytes.getInt() : 0;
      Point start = new Point(bytes.getDouble(), bytes.getDouble());
      Point step = new Point(bytes.getDouble(), bytes.getDouble());
      float[] values = new float[bytes.remaining() / Float.BYTES];
      bytes.asFloatBuffer().get(values);
      if (width < 1 || values.length < width || values.length % width != 0) {
        throw damaged();
      }
      return new OffsetTable(width, start, step, values);
    } catch (IllegalArgumentException | BufferUnderflowException cut) {
      throw damaged();
    }
  }

  private static UnusableWcsException damaged() {
    return new UnusableWcsException("a look-up table of the WCS is damaged");
  }
}
