package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.StoredImages;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One frame of a master.
 *
 * @param masters those that are subtracted from it first
 * @param divisor what brings it to the level of the others: a dark's time, or a flat's median
 */
public record Ingredient(Exposure frame, Masters.Choice masters, double divisor)
    implements Serializable {

  /** Buffers that the ingredients of one master share, so that their number costs no memory. */
  static final class Workspace {
    private final StoredImages files;
    private final RasterBuffer raw = new RasterBuffer();
    private final Map<MasterFrame, MasterTile> tiles = new HashMap<>();

    Workspace(StoredImages files) {
      this.files = files;
    }

    private @Nullable MasterTile tile(@Nullable MasterFrame master, Exposure frame)
        throws IOException {
      if (master != null && !tiles.containsKey(master)) {
        tiles.put(master, new MasterTile(master.open(files, frame)));
      }
      return tiles.get(master);
    }
  }

  public Ingredient dividedBy(double level) {
    return new Ingredient(frame, masters, level);
  }

  /** The frame less its overscan and masters, trimmed and divided. */
  ExactMedian.Values values(ImageSource raw, Workspace shared) throws IOException {
    TrimmedFrame trimmed = new TrimmedFrame(raw, frame, shared.raw);
    MasterTile bias = shared.tile(masters.bias(), frame);
    MasterTile dark = shared.tile(masters.dark(), frame);
    return (window, out) -> {
      trimmed.read(window, out);
      if (bias != null) {
        bias.subtract(window, 1, out);
      }
      if (dark != null) {
        dark.subtract(window, (float) frame.seconds(), out);
      }
      if (divisor != 1) {
        divide(window, out, (float) divisor);
      }
    };
  }

  /** Divides the values of a window. */
  static void divide(Window window, float[] values, float divisor) {
    for (int from = 0; from < window.area(); from += window.width()) {
      divide(values, from, from + window.width(), divisor);
    }
  }

  private static void divide(float[] values, int from, int end, float divisor) {
    for (int i = from; i < end; i++) {
      values[i] /= divisor;
    }
  }
}
