package io.skytile.solvers.internal.engine;

import io.skytile.formats.internal.io.Closing;
import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/** What a running task knows of its place, and what it holds until it ends. */
public final class TaskScope implements Closeable {
  private static final ThreadLocal<TaskScope> OF_THREAD = new ThreadLocal<>();

  /** Makes something that a task keeps. */
  public interface Maker<T> {
    T make() throws IOException;
  }

  private final Configuration conf;
  private final Slot slot;
  private final String localFolder;
  private final Map<Class<?>, Object> kept = new LinkedHashMap<>();
  private final Set<String> fallbacks = new LinkedHashSet<>();
  private String file = "";

  /** Belongs to the calling thread until it is closed. */
  public TaskScope(Configuration conf, Slot slot, String localFolder) {
    this.conf = conf;
    this.slot = slot;
    this.localFolder = localFolder;
    OF_THREAD.set(this);
  }

  /** Tells the driver why this thread's task takes a slower path. Does nothing outside a task. */
  public static void noteFallback(String cause) {
    TaskScope scope = OF_THREAD.get();
    if (scope != null) {
      scope.fallbacks.add(cause);
    }
  }

  public Configuration configuration() {
    return conf;
  }

  public Slot slot() {
    return slot;
  }

  /** A folder on this host for temporary files, which their maker removes. */
  public String localFolder() {
    return localFolder;
  }

  /** The task's one object of a class. If it can be closed, it is when the task ends. */
  public <T> T keep(Class<T> type, Maker<T> maker) throws IOException {
    if (!kept.containsKey(type)) {
      kept.put(type, maker.make());
    }
    return type.cast(kept.get(type));
  }

  /** Offers a file for the report's previews. The first counts. */
  public void noteFile(String path) {
    file = file.isEmpty() ? path : file;
  }

  String file() {
    return file;
  }

  List<String> fallbacks() {
    return List.copyOf(fallbacks);
  }

  @Override
  public void close() throws IOException {
    OF_THREAD.remove();
    Closing.all(
        kept.values().stream()
            .filter(Closeable.class::isInstance)
            .map(Closeable.class::cast)
            .toList());
  }
}
