package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes an image of one or several. It travels to tasks, and many threads share it. */
public interface Operation extends Serializable {
  /**
   * The result's size, samples and metadata. Refuses inputs that the operation cannot take with a
   * BadInputException.
   */
  ImageInfo describe(List<ImageInfo> inputs) throws IOException;

  /**
   * Learns what the operation needs of the whole images, such as their sky, and returns an
   * operation that knows it. Only that one is applied.
   */
  default Operation survey(Survey images) throws IOException {
    return this;
  }

  /** How often {@link #survey} goes over the pixels. */
  default int surveyPasses() {
    return 0;
  }

  /**
   * What the user should know of a result from these inputs. It is asked after the survey, and may
   * look at a few rows.
   */
  default List<String> warnings(List<ImageSource> inputs) throws IOException {
    return List.of();
  }

  /** Warnings that the inputs measure different things, which {@code --ignore-grid} silences. */
  default List<String> mismatches(List<ImageInfo> inputs) throws IOException {
    return List.of();
  }

  /** What the survey found that the user should be told, for the ledger. */
  default List<String> findings() {
    return List.of();
  }

  /** The result, for one thread. Making it reads no pixel and takes little memory. */
  ImageSource apply(List<ImageSource> inputs) throws IOException;

  /** Whether it keeps its result from pass to pass itself, so that sinks get its very source. */
  default boolean keepsItsResult() {
    return false;
  }

  /** The rows that are read above and below a window. */
  default int haloRows() {
    return 0;
  }

  /** The descriptions of some sources, each with those of its planes. */
  static List<ImageInfo> infos(List<ImageSource> sources) {
    return sources.stream().map(Operation::info).toList();
  }

  private static ImageInfo info(ImageSource source) {
    Map<String, ImageInfo> planes = new HashMap<>();
    source.planes().forEach((key, plane) -> planes.put(key, plane.info()));
    return source.info().withPlanes(planes);
  }

  /** Whether the first input's planes hold for the result too, since grid and noise stay. */
  default boolean keepsPlanes() {
    return false;
  }

  /**
   * Whether the inputs' weights and masks enter the result, so that no warning of their loss is
   * due.
   */
  default boolean usesPlanes() {
    return false;
  }

  /**
   * The descriptions of the result's {@link ImageSource#planes}. In a FITS file those with a key of
   * {@link Planes} follow their image.
   */
  default Map<String, ImageInfo> describePlanes(List<ImageInfo> inputs) {
    return keepsPlanes() ? inputs.get(0).planes() : Map.of();
  }

  /** An operation that also reads images which are not among its inputs, such as master frames. */
  interface WithStoredImages extends Operation {
    /** As {@link #apply(List)}, and called in its place. */
    ImageSource apply(List<ImageSource> inputs, StoredImages files) throws IOException;

    @Override
    default ImageSource apply(List<ImageSource> inputs) {
      throw new IllegalStateException(getClass().getSimpleName() + " needs its stored images");
    }
  }
}
