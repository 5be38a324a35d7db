package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The full-width rows that a task answers for, with sources for any window of their images. */
public final class RegionInTask {
  private final List<ImageSource> sources;
  private final Recipe.Stored origin;
  private final Window rows;
  private final OpenFiles files;
  private final TaskScope scope;
  private final Map<Class<?>, Object> kept = new HashMap<>();

  RegionInTask(
      List<Recipe> recipes,
      List<ImageSource> sources,
      Window rows,
      OpenFiles files,
      TaskScope scope) {
    this.sources = sources;
    this.origin = recipes.get(0).origin();
    this.rows = rows;
    this.files = files;
    this.scope = scope;
    scope.noteFile(origin.path());
  }

  public ImageSource source() {
    return sources.get(0);
  }

  /** All images of a bundle. */
  public List<ImageSource> sources() {
    return sources;
  }

  /** The stored image that the source is, or is computed from. */
  public Recipe.Stored origin() {
    return origin;
  }

  public Window rows() {
    return rows;
  }

  /** For further images that the work needs. */
  public OpenFiles files() {
    return files;
  }

  public TaskScope scope() {
    return scope;
  }

  /**
   * The region's one object of a class. It lasts from pass to pass if one task has the whole image.
   */
  public <T> T keep(Class<T> type, TaskScope.Maker<T> maker) throws IOException {
    if (!kept.containsKey(type)) {
      kept.put(type, maker.make());
    }
    return type.cast(kept.get(type));
  }
}
