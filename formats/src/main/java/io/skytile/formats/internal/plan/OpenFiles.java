package io.skytile.formats.internal.plan;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.io.FileVersions;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.tiling.Window;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The files that one piece of work reads, opened on demand. The first few stay open; of the others,
 * one is open at a time. (Closing the least recently used would close every file on every round.)
 */
public final class OpenFiles implements Closeable {
  private static final int ALWAYS_KEPT = 2;

  /** Each open image also holds buffers, so this bounds a task's memory too. */
  private static final int MOST_KEPT = 8;

  /** Shared by all tasks of a JVM, whose jars take most of a limit of 256 open files. */
  private static final Semaphore FURTHER_KEPT = new Semaphore(24);

  private record Open(String path, ImageFile file, Map<Integer, ImageReader> readers) {}

  private final Configuration conf;
  private final Map<String, Open> kept = new HashMap<>();
  private final Map<String, List<ImageInfo>> headers = new HashMap<>();
  private final Map<List<Object>, Chips> chips = new HashMap<>();
  private final List<Closeable> dependents = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final FileVersions versions = new FileVersions();
  private @Nullable Open passing;

  public OpenFiles(Configuration conf) {
    this.conf = conf;
  }

  public Configuration configuration() {
    return conf;
  }

  /** The file at a qualified path, valid until another is asked for. */
  public ImageFile file(String path) throws IOException {
    return open(path).file();
  }

  /** All images of a file. */
  public List<ImageInfo> images(String path) throws IOException {
    List<ImageInfo> known = headers.get(path);
    if (known == null) {
      known = file(path).images();
      headers.put(path, known);
    }
    return known;
  }

  /** The image of an index. */
  public ImageInfo image(String path, int index) throws IOException {
    return ImageChoice.at(images(path), index)
        .orElseThrow(
            () ->
                new BadInputException(
                    ByteSources.displayName(new Path(path)),
                    "its image " + index + " has gone",
                    "Run again once it is no longer being written."));
  }

  /** The chips of a file among its other HDUs, worked out once for all of them. */
  public Chips chips(String path, ImageChoice choice, String selector) throws IOException {
    List<Object> key = List.of(path, choice, selector);
    Chips known = chips.get(key);
    if (known == null) {
      String name = ByteSources.displayName(new Path(path));
      known = new Chips(file(path), choice.choose(name, images(path), selector, note -> {}));
      chips.put(key, known);
    }
    return known;
  }

  /** The images that a part touches, in file order. */
  public List<ImageInfo> images(Part part) throws IOException {
    String name = ByteSources.displayName(new Path(part.path()));
    return part.choice().choose(name, images(part.path()), part.selector(), notes::add);
  }

  /** One of a file's images, valid until this closes. It opens its file again if it has to. */
  public ImageSource source(String path, ImageInfo image) {
    return new Stored(path, image);
  }

  /** The files as they have been seen. One that is found otherwise later is a bad input. */
  public FileVersions versions() {
    return versions;
  }

  /** Closes something along with the files. */
  public void closeWith(Closeable dependent) {
    dependents.add(dependent);
  }

  /** Closes those now, once the image that needed them is done. */
  public void closeDependents() throws IOException {
    List<Closeable> all = List.copyOf(dependents);
    dependents.clear();
    Closing.all(all);
  }

  /** Adds warnings about the files that were found elsewhere. */
  public void note(Collection<String> found) {
    notes.addAll(found);
  }

  /** What was passed over or found amiss; complete once this is closed. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  private Open open(String path) throws IOException {
    Open open = passing != null && passing.path().equals(path) ? passing : kept.get(path);
    if (open != null) {
      return open;
    }
    closePassing();
    versions.see(path, conf);
    open = new Open(path, ImageFiles.open(new Path(path), conf), new HashMap<>());
    if (kept.size() < ALWAYS_KEPT || (kept.size() < MOST_KEPT && FURTHER_KEPT.tryAcquire())) {
      kept.put(path, open);
    } else {
      passing = open;
    }
    return open;
  }

  private void closePassing() throws IOException {
    Open last = passing;
    passing = null;
    if (last != null) {
      release(last);
    }
  }

  private void release(Open open) throws IOException {
    notes.addAll(open.file().warnings());
    open.file().close();
    versions.see(open.path(), conf);
  }

  /** Files that are asked for afterwards are opened anew. */
  @Override
  public void close() throws IOException {
    FURTHER_KEPT.release(Math.max(0, kept.size() - ALWAYS_KEPT));
    List<Closeable> all = new ArrayList<>(dependents);
    kept.values().forEach(open -> all.add(() -> release(open)));
    all.add(this::closePassing);
    dependents.clear();
    kept.clear();
    headers.clear();
    chips.clear();
    Closing.all(all);
  }

  private final class Stored implements ImageSource {
    private final String path;
    private final ImageInfo image;
    private final Map<String, ImageSource> planes = new TreeMap<>(Planes.ORDER);

    Stored(String path, ImageInfo image) {
      this.path = path;
      this.image = image;
      image.planes().forEach((key, plane) -> planes.put(key, new Stored(path, plane)));
    }

    @Override
    public Map<String, ImageSource> planes() {
      return planes;
    }

    private ImageReader reader() throws IOException {
      Open open = open(path);
      ImageReader reader = open.readers().get(image.index());
      if (reader == null) {
        if (open.readers().size() == MOST_KEPT) {
          open.readers().clear();
        }
        reader = open.file().reader(image);
        open.readers().put(image.index(), reader);
      }
      return reader;
    }

    @Override
    public ImageInfo info() {
      return image;
    }

    @Override
    public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
      reader().read(window, firstBand, bands, out);
    }

    @Override
    public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
      reader().readStored(window, firstBand, bands, out);
    }

    @Override
    public boolean storesPixels() throws IOException {
      return reader().storesPixels();
    }

    @Override
    public void readStoredPixels(Window window, byte[] out) throws IOException {
      reader().readStoredPixels(window, out);
    }

    @Override
    public int rowStep() throws IOException {
      return reader().rowStep();
    }
  }
}
