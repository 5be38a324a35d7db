package io.skytile.solvers.internal.engine;

import java.io.Serializable;

/**
 * A place for one running task. The slots of one process are equal.
 *
 * @param executor names the process
 * @param heapBytes the heap of the whole process, which its slots share
 */
public record Slot(String host, String executor, long heapBytes) implements Serializable {
  /** A slot of the calling process. */
  public static Slot here(String host, String executor) {
    return new Slot(host, executor, Runtime.getRuntime().maxMemory());
  }
}
