package io.skytile.solvers.internal.engine;

import java.io.Serializable;

/** A value that all tasks may read and none may change. */
public interface Shared<T> extends Serializable, AutoCloseable {
  T get();

  /** Frees the copies. No task may ask for the value afterwards. */
  @Override
  void close();
}
