package io.skytile.cli.raster;

import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the images of {@code change}, and tells the thresholds that were found. */
final class ChangeSink extends ImageSink {
  ChangeSink(Chain pairs, ImageTarget target, @Nullable TileSize tile) throws IOException {
    super(pairs, target, tile);
  }

  @Override
  public Outcome outcome() {
    Map<String, Float> thresholds = new LinkedHashMap<>();
    for (int pair = 0; pair < ledger().inputs(); pair++) {
      for (String found : ledger().result(pair).orElse(InputResult.NOTHING).details()) {
        thresholds.put(results().names().get(pair), Float.valueOf(found));
      }
    }
    String only =
        thresholds.size() == 1
            ? " with a threshold of " + thresholds.values().iterator().next() + " dB"
            : "";
    return thresholds.isEmpty()
        ? super.outcome()
        : super.outcome().with(only, Map.of("thresholds", thresholds));
  }
}
