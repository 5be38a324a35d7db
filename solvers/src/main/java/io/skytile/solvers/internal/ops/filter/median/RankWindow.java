package io.skytile.solvers.internal.ops.filter.median;

import java.util.Arrays;

/**
 * A sliding histogram for keys of any width. The keys of a cell are first replaced by their ranks,
 * which are all different, so a bin is one bit and a word counts 64 of them at once.
 */
final class RankWindow {
  private static final int DIGIT_BITS = 8;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private final long[] keys;
  private final int[] ranks;
  private final long[] bins;
  private final int[] starts = new int[DIGITS + 1];
  private int[] byRank;
  private int[] spare;
  private int valid;
  private int count;
  private int word;
  private int belowWord;

  /** Works on {@code keys}, which the caller refills for each cell. */
  RankWindow(long[] keys) {
    this.keys = keys;
    ranks = new int[keys.length];
    byRank = new int[keys.length];
    spare = new int[keys.length];
    bins = new long[keys.length / Long.SIZE + 1];
  }

  /** Ranks the first {@code length} keys, by a radix sort of the bits in which they differ. */
  void rank(int length, SampleOrder order) {
    valid = 0;
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int i = 0; i < length; i++) {
      ranks[i] = -1;
      if (!order.isMissing(keys[i])) {
        byRank[valid++] = i;
        least = Math.min(least, keys[i]);
        most = Math.max(most, keys[i]);
      }
    }
    int bits = Long.SIZE - Long.numberOfLeadingZeros(most - least);
    for (int shift = 0; shift < bits; shift += DIGIT_BITS) {
      sortByDigit(least, shift);
    }
    for (int rank = 0; rank < valid; rank++) {
      ranks[byRank[rank]] = rank;
    }
  }

  private void sortByDigit(long least, int shift) {
    Arrays.fill(starts, 0);
    for (int i = 0; i < valid; i++) {
      starts[((int) ((keys[byRank[i]] - least) >>> shift) & (DIGITS - 1)) + 1]++;
    }
    for (int digit = 0; digit < DIGITS; digit++) {
      starts[digit + 1] += starts[digit];
    }
    int[] sorted = spare;
    for (int i = 0; i < valid; i++) {
      sorted[starts[(int) ((keys[byRank[i]] - least) >>> shift) & (DIGITS - 1)]++] = byRank[i];
    }
    spare = byRank;
    byRank = sorted;
  }

  void clear() {
    Arrays.fill(bins, 0, valid / Long.SIZE + 1, 0);
    count = 0;
    word = 0;
    belowWord = 0;
  }

  /** Adds ({@code sign} 1) or removes (-1) a column of keys. */
  void update(int top, int stride, int height, int sign) {
    int limit = word * Long.SIZE;
    int changed = 0;
    int below = 0;
    for (int i = 0, at = top; i < height; i++, at += stride) {
      int rank = ranks[at];
      if (rank >= 0) {
        bins[rank >> 6] ^= 1L << rank;
        below += (rank - limit) >>> 31;
        changed++;
      }
    }
    count += sign * changed;
    belowWord += sign * below;
  }

  /** The median of a window that holds at least one key. */
  long median(SampleOrder order) {
    long upper = select(count / 2);
    return count % 2 == 1 ? upper : order.midpoint(select(count / 2 - 1), upper);
  }

  private long select(int position) {
    while (belowWord > position) {
      belowWord -= Long.bitCount(bins[--word]);
    }
    while (belowWord + Long.bitCount(bins[word]) <= position) {
      belowWord += Long.bitCount(bins[word++]);
    }
    long rest = bins[word];
    for (int skipped = belowWord; skipped < position; skipped++) {
      rest &= rest - 1;
    }
    return keys[byRank[word * Long.SIZE + Long.numberOfTrailingZeros(rest)]];
  }
}
