package io.skytile.solvers.sources;

import io.skytile.solvers.internal.extract.detect.EllipseMask;
import io.skytile.solvers.internal.extract.detect.SettingChecks;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.List;

/** Masks pixels by making them NaN, which every other operation here leaves out. */
public final class Masks {
  private Masks() {}

  /** A copy of the image in which pixel centres within the ellipses, scaled, are NaN. */
  public static Raster maskEllipses(Raster image, List<Ellipse> ellipses, double scale) {
    SettingChecks.positive("The mask scale", scale);
    SettingChecks.oneBand(image.bands());
    Window window = image.window();
    float[] pixels = image.samples().clone();
    new EllipseMask(ellipses.stream().map(each -> InMemory.relative(each, window)).toList(), scale)
        .blank(new Window(0, 0, window.width(), window.height()), pixels);
    return new Raster(window, 1, pixels);
  }
}
