package io.skytile.formats.internal.tiff;

import io.skytile.tiling.Window;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Decoded blocks on the rows of the last window, which the windows beside and below it need again.
 *
 * <p>All caches of the process share a quarter of the heap. When that is full, new blocks are
 * turned away: evicting old ones would make every pass along a row miss them all.
 */
final class BlockCache implements AutoCloseable {
  private static final long BUDGET = Runtime.getRuntime().maxMemory() / 4;
  private static final AtomicLong HELD = new AtomicLong();

  /** Keeps many tiny blocks from costing more than they count for. */
  private static final int OVERHEAD_BYTES = 128;

  private record Block(Window pixels, byte[] bytes) {}

  private final Map<Long, Block> blocks = new HashMap<>();
  private final Deque<byte[]> spare = new ArrayDeque<>();
  private final int blockBytes;
  private long held;

  BlockCache(int blockBytes) {
    this.blockBytes = blockBytes;
  }

  byte @Nullable [] get(long key) {
    Block block = blocks.get(key);
    return block == null ? null : block.bytes;
  }

  /** An array to decode into and {@link #put}, or null if there is no room. */
  byte @Nullable [] reserve() {
    if (!spare.isEmpty()) {
      return spare.pop();
    }
    long cost = (long) blockBytes + OVERHEAD_BYTES;
    if (HELD.addAndGet(cost) > BUDGET) {
      HELD.addAndGet(-cost);
      return null;
    }
    held += cost;
    return new byte[blockBytes];
  }

  void put(long key, Window pixels, byte[] bytes) {
    blocks.put(key, new Block(pixels, bytes));
  }

  /** Frees the blocks that share no row with the window. */
  void moveTo(Window window) {
    for (Iterator<Block> each = blocks.values().iterator(); each.hasNext(); ) {
      Block block = each.next();
      if (block.pixels.bottom() <= window.y() || block.pixels.y() >= window.bottom()) {
        each.remove();
        spare.push(block.bytes);
      }
    }
  }

  @Override
  public void close() {
    blocks.clear();
    spare.clear();
    HELD.addAndGet(-held);
    held = 0;
  }
}
