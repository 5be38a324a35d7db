package io.skytile.solvers.internal.deconvolve;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.npy.NpyArray;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A file of equal stamps: the planes of a cube, or the first axis of a .npy array. */
final class StampStack implements Serializable {
  private static final long serialVersionUID = 1;

  /** The planes of a group must stay well within an array. */
  private static final long MAX_PIXELS = 1 << 24;

  /** Reads runs of stamps, one after another and row after row. Not thread-safe. */
  interface Reads {
    void read(int first, int count, float[] out) throws IOException;
  }

  /** An open stack. */
  record Reader(Reads reads, Closeable file) implements Closeable {
    void read(int first, int count, float[] out) throws IOException {
      reads.read(first, count, out);
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  /** Stays on the driver. */
  private final transient InputFile input;

  private final Path path;
  private final StampShape shape;
  private final int count;
  private final @Nullable ImageInfo image;
  private final @Nullable NpyArray array;

  private StampStack(
      InputFile input, List<Integer> axes, @Nullable ImageInfo image, @Nullable NpyArray array)
      throws BadInputException {
    this.input = input;
    this.path = input.entry().path();
    this.count = axes.get(0);
    this.shape = new StampShape(axes.get(2), axes.get(1));
    this.image = image;
    this.array = array;
    if ((long) shape.width() * shape.height() > MAX_PIXELS) {
      throw new BadInputException(
          name(), "it holds " + this + ", which is too large", "Cut stamps with skytile stamps.");
    }
  }

  /** Reads the header of the one file that a user's argument names. */
  static StampStack of(String argument, Configuration conf) throws IOException {
    List<InputFile> files = InputLister.list(List.of(argument), conf);
    if (files.size() != 1) {
      throw new BadInputException(argument, "it names " + files.size() + " files", "Name one.");
    }
    InputFile input = files.get(0);
    Path path = input.entry().path();
    if (ByteSources.isFile(path, conf)) {
      try (ByteSource source = ByteSources.open(path, conf)) {
        if (NpyArray.matches(source)) {
          return ofArray(input, NpyArray.of(source));
        }
      }
    }
    try (ImageFile file = ImageFiles.open(path, conf)) {
      ImageInfo image = ImageChoice.first(input, file);
      return new StampStack(
          input, List.of(image.bands(), image.height(), image.width()), image, null);
    }
  }

  private static StampStack ofArray(InputFile input, NpyArray stored) throws BadInputException {
    NpyArray array = stored.shape().size() == 2 ? stored.asOneRow() : stored;
    if (array.shape().size() != 3) {
      throw new BadInputException(
          input.name(),
          "its shape is " + stored.shape(),
          "Save an array of shape (stamps, height, width).");
    }
    return new StampStack(input, array.shape(), null, array);
  }

  String name() {
    return ByteSources.displayName(path);
  }

  Path path() {
    return path;
  }

  StampShape shape() {
    return shape;
  }

  int count() {
    return count;
  }

  /** The count, height and width. */
  List<Integer> axes() {
    return List.of(count, shape.height(), shape.width());
  }

  Metadata metadata() {
    return image == null ? Metadata.NONE : image.metadata();
  }

  /** Close enough to choose hosts: the same share of the file as of the stamps. Driver only. */
  Footprint footprint(int first, int stamps) {
    double bytes = (double) input.entry().length() / count;
    ByteRange share = new ByteRange((long) (first * bytes), (long) (stamps * bytes));
    return input.entry().blocks().footprint(List.of(share));
  }

  Reader open(Configuration conf) throws IOException {
    NpyArray npy = array;
    if (npy != null) {
      ByteSource source = ByteSources.open(path, conf);
      return new Reader((first, stamps, out) -> npy.read(source, first, stamps, out), source);
    }
    ImageInfo cube = Objects.requireNonNull(image);
    ImageFile file = ImageFiles.open(path, conf);
    try {
      ImageReader reader = file.reader(cube);
      return new Reader(
          (first, stamps, out) -> reader.read(cube.bounds(), first, stamps, out), file);
    } catch (IOException | RuntimeException failure) {
      file.close();
      throw failure;
    }
  }

  @Override
  public String toString() {
    return count + " of " + shape.width() + "x" + shape.height();
  }
}
