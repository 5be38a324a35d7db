package io.skytile.solvers.internal.ops.kernel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Composes Batcher's odd-even merges, and keeps only the comparisons that the results need.
 *
 * <p>A value is named by an int: comparison {@code c} yields {@code 2c} (the smaller) and {@code 2c
 * + 1}, and an input is the complement of its offset in the work array.
 */
public final class NetworkBuilder {
  private static final int DEAD = -1;

  private final List<int[]> comparisons = new ArrayList<>();

  /** The value that the caller places at an offset of the work array. */
  public static int input(int offset) {
    return ~offset;
  }

  /** The values in ascending order. */
  public int[] sort(int[] values) {
    if (values.length < 2) {
      return values;
    }
    int half = values.length / 2;
    return merge(
        sort(Arrays.copyOf(values, half)), sort(Arrays.copyOfRange(values, half, values.length)));
  }

  /** Two ascending lists as one. */
  public int[] merge(int[] first, int[] second) {
    if (first.length == 0 || second.length == 0) {
      return first.length == 0 ? second : first;
    }
    int[] merged = new int[first.length + second.length];
    if (merged.length == 2) {
      compare(first[0], second[0], merged, 0);
      return merged;
    }
    int[] even = merge(everyOther(first, 0), everyOther(second, 0));
    int[] odd = merge(everyOther(first, 1), everyOther(second, 1));
    merged[0] = even[0];
    int pairs = Math.min(odd.length, even.length - 1);
    for (int i = 0; i < pairs; i++) {
      compare(odd[i], even[i + 1], merged, 2 * i + 1);
    }
    if (2 * pairs + 1 < merged.length) {
      merged[merged.length - 1] = pairs < odd.length ? odd[pairs] : even[pairs + 1];
    }
    return merged;
  }

  /**
   * Lays out the network that yields {@code results}.
   *
   * @param inputLength how much of the work array the inputs take; they are never overwritten
   * @param run how many keys one comparison handles side by side
   */
  public Network build(int[] results, int inputLength, int run) {
    int[] lastUse = lastUses(results);
    int[] offsets = new int[lastUse.length];
    // The slot freed last is taken first, as it is still in the cache.
    Deque<Integer> free = new ArrayDeque<>();
    IntStream.Builder steps = IntStream.builder();
    int length = (inputLength + run - 1) / run * run;
    for (int c = 0; c < comparisons.size(); c++) {
      if (lastUse[2 * c] == DEAD && lastUse[2 * c + 1] == DEAD) {
        continue;
      }
      for (int operand : comparisons.get(c)) {
        steps.add(offset(operand, offsets));
        if (operand >= 0 && lastUse[operand] == c) {
          free.push(offsets[operand]);
        }
      }
      for (int value = 2 * c; value <= 2 * c + 1; value++) {
        if (lastUse[value] != DEAD && free.isEmpty()) {
          free.push(length);
          length += run;
        }
        offsets[value] = lastUse[value] == DEAD ? Network.UNUSED : free.pop();
        steps.add(offsets[value]);
      }
    }
    int[] resultOffsets = Arrays.stream(results).map(value -> offset(value, offsets)).toArray();
    return new Network(steps.build().toArray(), resultOffsets, length);
  }

  private int[] lastUses(int[] results) {
    int[] lastUse = new int[2 * comparisons.size()];
    Arrays.fill(lastUse, DEAD);
    for (int result : results) {
      if (result >= 0) {
        lastUse[result] = Integer.MAX_VALUE;
      }
    }
    for (int c = comparisons.size() - 1; c >= 0; c--) {
      if (lastUse[2 * c] != DEAD || lastUse[2 * c + 1] != DEAD) {
        for (int operand : comparisons.get(c)) {
          if (operand >= 0) {
            lastUse[operand] = Math.max(lastUse[operand], c);
          }
        }
      }
    }
    return lastUse;
  }

  private void compare(int first, int second, int[] into, int at) {
    into[at] = 2 * comparisons.size();
    into[at + 1] = into[at] + 1;
    comparisons.add(new int[] {first, second});
  }

  private static int offset(int value, int[] offsets) {
    return value < 0 ? ~value : offsets[value];
  }

  private static int[] everyOther(int[] values, int start) {
    int[] picked = new int[(values.length + 1 - start) / 2];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[start + 2 * i];
    }
    return picked;
  }
}
