package io.skytile.formats.internal.tileset;

import io.skytile.formats.internal.tileset.Manifest.Grid;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.placement.ByteRange;
import java.util.List;

/** Maps rows to the shards' files as if those lay end to end; a core stands for its whole file. */
final class ShardLayout implements PixelLayout {
  private final Grid grid;
  private final long[] starts;

  ShardLayout(Grid grid, List<Piece> shards) {
    this.grid = grid;
    this.starts = new long[shards.size() + 1];
    for (int shard = 0; shard < shards.size(); shard++) {
      starts[shard + 1] = starts[shard] + shards.get(shard).bytes();
    }
  }

  @Override
  public int rowStep() {
    return 1;
  }

  @Override
  public List<ByteRange> ranges(int firstRow, int rows) {
    long start = offset(firstRow);
    return List.of(new ByteRange(start, offset(firstRow + rows) - start));
  }

  private long offset(int row) {
    int shard = grid.shardAt(row);
    Window core = grid.core(shard);
    return starts[shard] + (starts[shard + 1] - starts[shard]) * (row - core.y()) / core.height();
  }
}
