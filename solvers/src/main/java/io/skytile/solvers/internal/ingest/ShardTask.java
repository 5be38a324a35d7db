package io.skytile.solvers.internal.ingest;

import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.tileset.Manifest.Grid;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.write.tileset.PieceStore;
import io.skytile.formats.internal.write.tileset.Shards;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.run.Attempt;
import io.skytile.tiling.internal.placement.ShardPlacement.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * Writes the shard whose core is a part's rows.
 *
 * @param folders for each input, within the set
 * @param targets the nodes for each shard
 */
record ShardTask(
    PieceStore store, Grid grid, List<String> folders, List<List<Node>> targets, String command)
    implements TaskEngine.Task<Part, Attempt<Piece>> {
  @Override
  public Attempt<Piece> run(Part part, TaskScope scope) throws IOException {
    scope.noteFile(part.path());
    return Attempt.of(part.input(), scope, files -> write(part, files));
  }

  private Piece write(Part part, OpenFiles files) throws IOException {
    ImageInfo image = files.images(part).get(0);
    ImageFile input = files.file(part.path());
    int shard = grid.shardAt(Objects.requireNonNull(part.rows()).y());
    String file = folders.get(part.input()) + "/" + Shards.fileName(shard, input.format());
    Path spool = store.newSpool();
    try {
      Shards.write(
          input.reader(image), grid.stored(shard), command, store.setName() + "/" + file, spool);
      return store.publish(files.configuration(), spool, file, targets.get(shard));
    } finally {
      Files.deleteIfExists(spool);
    }
  }
}
