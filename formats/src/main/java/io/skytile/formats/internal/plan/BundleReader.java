package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.io.Closing;
import io.skytile.tiling.Window;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.MultipleIOException;
import org.jspecify.annotations.Nullable;

/**
 * Opens a bundle's images on demand. The first few stay open; of the others, one is open at a time.
 * (Closing the least recently used would close every file on every round.)
 */
public final class BundleReader implements Closeable {
  private static final int ALWAYS_KEPT = 2;

  /** Each open image also holds buffers, so this bounds a task's memory too. */
  private static final int MOST_KEPT = 8;

  /** Shared by all tasks of a JVM, whose jars take most of a limit of 256 open files. */
  private static final Semaphore FURTHER_KEPT = new Semaphore(24);

  private record Open(int index, PartReader part, ImageReader reader) {}

  private final List<Part> parts;
  private final Configuration conf;
  private final Map<Integer, Open> kept = new HashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private @Nullable Open passing;

  /** Takes one of {@link #bundles}. */
  public BundleReader(List<Part> parts, Configuration conf) {
    this.parts = parts;
    this.conf = conf;
  }

  /** The parts of each bundle in a planned split. */
  public static List<List<Part>> bundles(List<Part> split) {
    Map<Integer, List<Part>> bundles = new LinkedHashMap<>();
    split.forEach(part -> bundles.computeIfAbsent(part.input(), n -> new ArrayList<>()).add(part));
    return List.copyOf(bundles.values());
  }

  /** The number that the bundle was planned under. */
  public int number() {
    return parts.get(0).input();
  }

  /** How many images the bundle has. */
  public int size() {
    return parts.size();
  }

  /** The full-width rows that the task answers for. */
  public Window rows() {
    return Objects.requireNonNull(parts.get(0).rows());
  }

  public Configuration configuration() {
    return conf;
  }

  /** A reader for one image, valid until another image is asked for. */
  public ImageReader reader(int index) throws IOException {
    Open open = passing != null && passing.index() == index ? passing : kept.get(index);
    if (open != null) {
      return open.reader();
    }
    closePassing();
    open = open(index);
    if (kept.size() < ALWAYS_KEPT || (kept.size() < MOST_KEPT && FURTHER_KEPT.tryAcquire())) {
      kept.put(index, open);
    } else {
      passing = open;
    }
    return open.reader();
  }

  /** What was found amiss; complete once this reader is closed. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  @Override
  public void close() throws IOException {
    FURTHER_KEPT.release(Math.max(0, kept.size() - ALWAYS_KEPT));
    List<Open> all = new ArrayList<>(kept.values());
    kept.clear();
    if (passing != null) {
      all.add(passing);
      passing = null;
    }
    List<IOException> failures = new ArrayList<>();
    for (Open open : all) {
      try {
        release(open);
      } catch (IOException failure) {
        failures.add(failure);
      }
    }
    if (!failures.isEmpty()) {
      throw MultipleIOException.createIOException(failures);
    }
  }

  private Open open(int index) throws IOException {
    PartReader part = new PartReader(parts.get(index), conf);
    try {
      return new Open(index, part, part.open(part.images().get(0)).reader());
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, part);
      throw failure;
    }
  }

  private void closePassing() throws IOException {
    Open last = passing;
    passing = null;
    if (last != null) {
      release(last);
    }
  }

  private void release(Open open) throws IOException {
    notes.addAll(open.part().notes());
    open.part().close();
  }
}
