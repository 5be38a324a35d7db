package io.skytile.solvers.sources;

import io.skytile.solvers.internal.extract.detect.Detection;
import io.skytile.solvers.internal.extract.detect.Flags;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.tiling.Window;
import java.io.Serializable;

/** A detected object. */
public final class Source implements Serializable {
  private static final long serialVersionUID = 1;

  private final Ellipse ellipse;
  private final double flux;
  private final double peak;
  private final long area;
  private final int flags;

  Source(Detection object, Window window) {
    Shape shape = object.shape();
    this.ellipse =
        new Ellipse(
            shape.conic().x() + window.x(),
            shape.conic().y() + window.y(),
            shape.a(),
            shape.b(),
            shape.theta());
    this.flux = shape.flux();
    this.peak = shape.peak();
    this.area = shape.area();
    this.flags = object.flags() | (shape.atEdge() ? Flags.AT_EDGE : 0);
  }

  /** The centre, and the axes of the second moments. */
  public Ellipse ellipse() {
    return ellipse;
  }

  /** The sum of the object's pixels: FLUX_ISO. */
  public double flux() {
    return flux;
  }

  /** The brightest pixel. */
  public double peak() {
    return peak;
  }

  /** The number of pixels. */
  public long area() {
    return area;
  }

  /** SExtractor's bits: 2 deblended, 8 at the raster's edge, 64 too large to deblend. */
  public int flags() {
    return flags;
  }

  @Override
  public String toString() {
    return "Source[" + ellipse + ", flux=" + flux + ", area=" + area + ", flags=" + flags + "]";
  }
}
