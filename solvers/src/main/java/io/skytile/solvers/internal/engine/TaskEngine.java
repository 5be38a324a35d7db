package io.skytile.solvers.internal.engine;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** Runs tasks where their bytes are. Results do not depend on the engine. Thread-safe. */
public interface TaskEngine extends Closeable {
  /**
   * The work on one input. It may run twice, and on several inputs at once, so it keeps no state.
   * The input and the result must be serialisable too.
   */
  interface Task<I, R> extends Serializable {
    R run(I input, TaskScope scope) throws IOException;
  }

  /** Takes a task's result, with the position of its input. */
  interface Taker<R> {
    void accept(int position, R result) throws IOException;
  }

  /** The word for this engine in {@code --engine} and in reports. */
  String name();

  /**
   * Runs a task for each input, and hands each result to the calling thread as it arrives. The
   * first failure of a task or of the taker ends the call, and is thrown as it was.
   */
  <I, R> void run(List<Placed<I>> inputs, Task<I, R> task, Taker<R> results) throws IOException;

  /** As {@link #run}, with all results in the order of the inputs. */
  default <I, R> List<R> collect(List<Placed<I>> inputs, Task<I, R> task) throws IOException {
    List<R> results = new ArrayList<>(Collections.nCopies(inputs.size(), null));
    run(inputs, task, results::set);
    return results;
  }

  /** Sends a large value to each process once, where a task's own fields go with every task. */
  <T> Shared<T> share(T value);

  /** How many tasks run at once when all executors have started. */
  int parallelism();

  /**
   * The places that run tasks now. State that a task leaves in one stays until the engine closes.
   */
  List<Slot> slots() throws IOException;

  /** Tells the listener of each task that ends well, from any thread. */
  void listen(Consumer<TaskRecord> listener);

  /** The bytes that tasks have written for other tasks to fetch; complete once closed. */
  long shuffleBytes();
}
