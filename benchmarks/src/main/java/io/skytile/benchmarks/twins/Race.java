package io.skytile.benchmarks.twins;

import com.sun.management.ThreadMXBean;
import io.skytile.tiling.internal.simd.VectorSupport;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * Times the twins in this JVM. All kernels take turns from the first call on, so each is compiled
 * with the type profiles that the others leave in the vector module.
 *
 * <p>Prints the JDK and its kind of kernels, then a line for each kernel: its name, the nanoseconds
 * of each twin, and whether the vector one boxes.
 */
final class Race {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final long TURN_NANOS = 3_000_000;
  private static final long WARM_UP_LIMIT_NANOS = 60_000_000_000L;

  /** Enough turns to pass a kernel's ramp, and for its twin to be compiled. */
  private static final int WARM_TURNS = 14;

  /** A kernel that still allocates vectors after so many turns will do so for good. */
  private static final int MOST_TURNS = 1000;

  private static final int TIMED_TURNS = 8;

  /** More than the small objects of any call, and less than the boxed vectors of any loop. */
  private static final int BOXING_BYTES = 1500;

  /** One side of a pair, with what its turns have shown. */
  private static final class Side {
    private final Runnable call;
    private int batch = 1;
    private double leastNanos = Double.MAX_VALUE;
    private int turnsUnboxed;

    Side(Runnable call) {
      this.call = call;
    }

    void turn() {
      long allocated = THREADS.getCurrentThreadAllocatedBytes();
      long start = THREADS.getCurrentThreadCpuTime();
      long calls = 0;
      long nanos;
      do {
        for (int i = 0; i < batch; i++) {
          call.run();
        }
        calls += batch;
        nanos = THREADS.getCurrentThreadCpuTime() - start;
      } while (nanos < TURN_NANOS);
      // Reading the clock costs as much as a small call, so it is read only a few times a turn.
      batch = (int) Math.max(1, calls * TURN_NANOS / nanos / 8);
      leastNanos = Math.min(leastNanos, (double) nanos / calls);
      boolean boxed = THREADS.getCurrentThreadAllocatedBytes() - allocated > calls * BOXING_BYTES;
      turnsUnboxed = boxed ? 0 : turnsUnboxed + 1;
    }
  }

  private record Pair(String name, Side vector, Side plain) {}

  private Race() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    System.out.println(Runtime.version().feature() + "\t" + VectorSupport.kernels());
    if (!VectorSupport.ENABLED) {
      return;
    }
    Map<String, Runnable> vector = new ProductCopy("vector").kernels();
    Map<String, Runnable> plain = new ProductCopy("scalar").kernels();
    List<Pair> pairs = new ArrayList<>();
    for (String name : vector.keySet()) {
      if (Pattern.compile(args[0]).matcher(name).find()) {
        pairs.add(
            new Pair(
                name,
                new Side(vector.get(name)),
                new Side(Objects.requireNonNull(plain.get(name)))));
      }
    }
    warmUp(pairs);
    for (int turn = 0; turn < TIMED_TURNS; turn++) {
      for (Pair pair : pairs) {
        if (turn == 0) {
          pair.vector.leastNanos = Double.MAX_VALUE;
          pair.plain.leastNanos = Double.MAX_VALUE;
        }
        pair.vector.turn();
        pair.plain.turn();
      }
    }
    for (Pair pair : pairs) {
      Side ours = pair.vector;
      System.out.printf(
          "%s\t%s\t%s\t%s%n",
          pair.name, ours.leastNanos, pair.plain.leastNanos, ours.turnsUnboxed == 0);
    }
  }

  /** Vector code allocates until the optimising compiler has done it. */
  private static void warmUp(List<Pair> pairs) {
    List<Pair> cold = new ArrayList<>(pairs);
    long end = System.nanoTime() + WARM_UP_LIMIT_NANOS;
    for (int turn = 0; turn < MOST_TURNS && !cold.isEmpty() && System.nanoTime() < end; turn++) {
      for (Pair pair : cold) {
        pair.vector.turn();
        if (turn < WARM_TURNS || pair.vector.turnsUnboxed > 0) {
          pair.plain.turn();
        }
      }
      cold.removeIf(pair -> pair.vector.turnsUnboxed >= WARM_TURNS);
    }
  }
}
