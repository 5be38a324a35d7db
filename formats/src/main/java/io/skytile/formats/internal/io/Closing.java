package io.skytile.formats.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Closes files so that a failure to close never hides an earlier error: it is suppressed. */
public final class Closing {
  private Closing() {}

  /** Closes a resource on the way out of a failure, which the caller then throws. */
  public static void after(Throwable failure, @Nullable Closeable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (IOException | RuntimeException later) {
      // A broken HDFS stream throws the same exception again, and none can suppress itself.
      if (!later.equals(failure)) {
        failure.addSuppressed(later);
      }
    }
  }

  /** Closes each in turn, even if some fail, and throws the first failure. */
  public static void all(Iterable<? extends Closeable> resources) throws IOException {
    Iterator<? extends Closeable> rest = resources.iterator();
    try {
      while (rest.hasNext()) {
        rest.next().close();
      }
    } catch (IOException | RuntimeException first) {
      rest.forEachRemaining(resource -> after(first, resource));
      throw first;
    }
  }
}
