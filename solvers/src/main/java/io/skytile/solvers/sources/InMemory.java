package io.skytile.solvers.sources;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Adapts the solver, which reads files whose first pixel is (0, 0), to a raster in memory. */
final class InMemory {
  interface Work<T> {
    T run() throws IOException;
  }

  private InMemory() {}

  static <T> T run(Work<T> work) {
    try {
      return work.run();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** The ellipse in coordinates that count from the window's corner. */
  static Conic relative(Ellipse ellipse, Window window) {
    return new Conic(
        ellipse.x() - window.x(),
        ellipse.y() - window.y(),
        ellipse.cxx(),
        ellipse.cyy(),
        ellipse.cxy());
  }
}
