package io.skytile.solvers.internal.ingest;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.tileset.Manifest.Grid;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.write.tileset.PieceStore;
import io.skytile.formats.internal.write.tileset.Shards;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.tiling.internal.placement.ShardPlacement.Node;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the shard whose core is a part's rows.
 *
 * @param folders for each input, within the set
 * @param targets the nodes for each shard
 */
record ShardTask(
    PieceStore store, Grid grid, List<String> folders, List<List<Node>> targets, String command)
    implements SplitTasks.PartFunction<ShardTask.Done> {
  /** Either the shard, or why its input could not be read. */
  record Done(int input, @Nullable Piece shard, @Nullable BadInputException bad)
      implements Serializable {}

  @Override
  public Done apply(PartReader part) throws IOException {
    int input = part.part().input();
    Path spool = store.newSpool();
    try {
      OpenRegion region = part.open(part.images().get(0));
      int shard = grid.shardAt(region.rows().y());
      String file = folders.get(input) + "/" + Shards.fileName(shard, part.file().format());
      Shards.write(
          region.reader(), grid.stored(shard), command, store.setName() + "/" + file, spool);
      return new Done(
          input, store.publish(part.configuration(), spool, file, targets.get(shard)), null);
    } catch (BadInputException bad) {
      if (folders.size() == 1) {
        throw bad;
      }
      return new Done(input, null, bad);
    } finally {
      Files.deleteIfExists(spool);
    }
  }
}
