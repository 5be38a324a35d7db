package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * Makes one image of many that lie on different grids. Unlike an {@link Operation} it is planned
 * from its output: each window asks only the inputs that reach it.
 *
 * @param <S> what the survey learns of one input
 */
public interface Gathering<S> extends Serializable {
  /** Looks at the headers before any pixel is read, and refuses inputs that do not go together. */
  Gathering<S> checked(List<ImageInfo> images) throws IOException;

  /** How often {@link #survey} goes over an input's pixels. */
  int surveyPasses();

  /** What the user should know of one input. It may look at a few rows. */
  default List<String> warnings(ImageSource image) throws IOException {
    return List.of();
  }

  S survey(Survey image) throws IOException;

  /** Lays out the result of the inputs that could be read. */
  Layout layOut(List<ImageInfo> images, List<S> surveys) throws IOException;

  /**
   * A planned result.
   *
   * @param inputs how many of them reach it
   */
  record Layout(Gathered image, int inputs, List<String> warnings, Coverage coverage) {}

  /** Draws how many inputs lie where. */
  interface Coverage {
    byte[] png() throws IOException;
  }

  /** Opens an input by its position. The source is dropped after one window. */
  interface Inputs {
    ImageSource open(int input) throws IOException;
  }

  /** The result, as it travels to tasks. */
  interface Gathered extends Serializable {
    ImageInfo info();

    /** About which pixels of an input a window of the result needs. */
    Optional<Window> needs(int input, Window window);

    /** The source of some rows, for one thread. It may have to be closed. */
    ImageSource open(Window rows, Inputs inputs);
  }
}
