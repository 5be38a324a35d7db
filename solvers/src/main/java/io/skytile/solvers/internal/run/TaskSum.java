package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;

/** One task's sum over the rows of several images. */
public interface TaskSum<R> {
  /** Makes an empty sum, in the task. */
  interface Start<R> extends Serializable {
    TaskSum<R> make();
  }

  void add(int input, ImageSource image, Window rows) throws IOException;

  R finish();
}
