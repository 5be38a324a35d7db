package io.skytile.tiling.internal.placement;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A file's blocks, which may be of uneven length, in order and without gaps. */
public record BlockMap(List<Block> blocks) {
  public BlockMap {
    blocks = List.copyOf(blocks);
  }

  /** Even blocks without hosts, for a local file or one that is near to no host. */
  public static BlockMap local(long fileLength, long blockSize) {
    List<Block> blocks = new ArrayList<>();
    for (long offset = 0; offset < fileLength; offset += blockSize) {
      blocks.add(new Block(offset, Math.min(blockSize, fileLength - offset), List.of()));
    }
    return new BlockMap(blocks);
  }

  /** The index of the block that holds a byte; the last block for one past the end. */
  public int indexOf(long offset) {
    int low = 0;
    int high = blocks.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (blocks.get(middle).end() <= offset) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public Footprint footprint(List<ByteRange> ranges) {
    long bytes = 0;
    Map<String, Long> byHost = new HashMap<>();
    for (ByteRange range : ranges) {
      bytes += range.length();
      for (int i = indexOf(range.offset()); i < blocks.size(); i++) {
        Block block = blocks.get(i);
        long shared = Math.min(block.end(), range.end()) - Math.max(block.offset(), range.offset());
        if (shared <= 0) {
          break;
        }
        block.hosts().forEach(host -> byHost.merge(host, shared, Long::sum));
      }
    }
    return new Footprint(bytes, byHost);
  }
}
