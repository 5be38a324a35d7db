package io.skytile.solvers.internal.raster;

import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.plan.BundleReader;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.tiling.Window;
import java.io.IOException;

/** The aligned images of one task, and the full-width rows that it answers for. */
public record Images(int count, Window rows, Readers readers) {
  /** Gives a reader that is valid until the next is asked for. */
  public interface Readers {
    ImageReader get(int index) throws IOException;
  }

  public static Images of(OpenRegion region) {
    return new Images(1, region.rows(), index -> region.reader());
  }

  public static Images of(BundleReader bundle) {
    return new Images(bundle.size(), bundle.rows(), bundle::reader);
  }

  public ImageReader reader(int index) throws IOException {
    return readers.get(index);
  }
}
