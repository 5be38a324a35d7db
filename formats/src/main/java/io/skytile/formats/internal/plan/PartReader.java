package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.registry.ImageFiles;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Opens a part's file on demand, so that a task can deal with one bad file and go on. */
public final class PartReader implements Closeable {
  private final Part part;
  private final Configuration conf;
  private final Set<String> notes = new LinkedHashSet<>();
  private @Nullable ImageFile file;

  public PartReader(Part part, Configuration conf) {
    this.part = part;
    this.conf = conf;
  }

  public Part part() {
    return part;
  }

  /** The job's configuration, as it reached this task. */
  public Configuration configuration() {
    return conf;
  }

  public ImageFile file() throws IOException {
    if (file == null) {
      file = ImageFiles.open(new Path(part.path()), conf);
    }
    return file;
  }

  /** The images that the part touches, in file order. */
  public List<ImageInfo> images() throws IOException {
    String name = ByteSources.displayName(new Path(part.path()));
    return part.choice().choose(name, file().images(), part.selector(), notes::add);
  }

  /** What was passed over or found amiss so far. */
  public List<String> notes() {
    List<String> all = new ArrayList<>(notes);
    if (file != null) {
      all.addAll(file.warnings());
    }
    return all;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
