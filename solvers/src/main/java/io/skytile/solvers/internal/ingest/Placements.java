package io.skytile.solvers.internal.ingest;

import io.skytile.formats.internal.tileset.Cluster;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.SetPlacement;
import io.skytile.solvers.internal.engine.Interruptions;
import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** Looks at a set's placement just after writing to it. */
final class Placements {
  private static final long SETTLE_MILLIS = 1000;

  private Placements() {}

  /** A file closes before all its replicas have reported, so drift is looked at twice. */
  static SetPlacement settled(Cluster cluster, Path folder, Manifest manifest) throws IOException {
    SetPlacement placement = SetPlacement.of(cluster, folder, manifest);
    if (placement.drifted().isEmpty()) {
      return placement;
    }
    try {
      Thread.sleep(SETTLE_MILLIS);
    } catch (InterruptedException stopped) {
      throw Interruptions.asFailure();
    }
    return SetPlacement.of(cluster, folder, manifest);
  }
}
