package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** An operation's inputs, which it may go over in regions before it computes any pixel. */
public interface Survey {
  /**
   * Reduces some full-width rows of the inputs to something small. It may run in another process.
   */
  interface Pass<R> extends Serializable {
    R reduce(List<ImageSource> inputs, Window rows) throws IOException;
  }

  List<ImageInfo> images();

  /** One result for each region, from top to bottom. */
  <R> List<R> pass(Pass<R> pass) throws IOException;
}
