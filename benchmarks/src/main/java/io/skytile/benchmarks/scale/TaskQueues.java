package io.skytile.benchmarks.scale;

import io.skytile.tiling.internal.placement.Footprint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The tasks that wait, by host and in all, as Spark keeps them. A task is its split's index. */
final class TaskQueues {
  static final int NONE = -1;

  private final int[][] nodesOfTask;
  private final List<Deque<Integer>> byNode = new ArrayList<>();
  private final BitSet waiting = new BitSet();

  TaskQueues(List<Footprint> splits, int nodes) {
    nodesOfTask = new int[splits.size()][];
    while (byNode.size() < nodes) {
      byNode.add(new ArrayDeque<>());
    }
    for (int task = 0; task < splits.size(); task++) {
      nodesOfTask[task] = splits.get(task).hosts().stream().mapToInt(Topology::node).toArray();
      add(task);
    }
  }

  void add(int task) {
    waiting.set(task);
    for (int node : nodesOfTask[task]) {
      byNode.get(node).add(task);
    }
  }

  int size() {
    return waiting.cardinality();
  }

  boolean hasLocal(int node) {
    Deque<Integer> queue = byNode.get(node);
    while (!queue.isEmpty() && !waiting.get(queue.element())) {
      queue.remove();
    }
    return !queue.isEmpty();
  }

  int takeLocal(int node) {
    return take(hasLocal(node) ? byNode.get(node).remove() : NONE);
  }

  int takeAny() {
    return take(waiting.nextSetBit(0));
  }

  /** As the real driver gives them: the hosts of each task, but not its bytes. */
  List<Footprint> footprints() {
    return waiting.stream().mapToObj(task -> new Footprint(1, hostsOf(task))).toList();
  }

  private Map<String, Long> hostsOf(int task) {
    return Arrays.stream(nodesOfTask[task])
        .boxed()
        .collect(Collectors.toMap(Topology::host, node -> 1L));
  }

  private int take(int task) {
    if (task != NONE) {
      waiting.clear(task);
    }
    return task;
  }
}
