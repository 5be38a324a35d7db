package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.measure.Camera;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Extracts a small made-up frame a few times. That loads and compiles the solver's code while Spark
 * is still starting.
 */
public final class WarmUp {
  private static final int SIDE = 256;
  private static final int SOURCES = 40;
  private static final int ROUNDS = 3;

  private WarmUp() {}

  public static void run() {
    Raster frame = new SyntheticSky(SIDE, SIDE, SOURCES, 0).render();
    RegionWork.Workspace workspace = new RegionWork.Workspace();
    try {
      for (int round = 0; round < ROUNDS; round++) {
        Extraction.measure(
            FramePasses.of(RegionWork.of(frame, null, workspace)),
            ExtractSettings.DEFAULT,
            new Camera(Double.NaN, 0));
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }
}
