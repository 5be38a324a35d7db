package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Relabelled;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.StoredImages;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How to get an image. A source holds open files and buffers; its recipe can travel to a task. */
public sealed interface Recipe extends Serializable {
  /** The source, valid until the files close. */
  ImageSource open(OpenFiles files) throws IOException;

  /** The stored image that this one is named after. */
  Stored origin();

  /** All stored images that this one is made of. */
  default Stream<Stored> origins() {
    return this instanceof Computed computed
        ? computed.inputs().stream().flatMap(Recipe::origins)
        : Stream.of(origin());
  }

  static List<ImageSource> open(List<Recipe> recipes, OpenFiles files) throws IOException {
    List<ImageSource> sources = new ArrayList<>();
    for (Recipe recipe : recipes) {
      sources.add(recipe.open(files));
    }
    return sources;
  }

  /** Any image among some files, for an operation. */
  static StoredImages storedImages(OpenFiles files) {
    return (path, index) -> new Stored(path, index).open(files);
  }

  /** An image of the file at a qualified path, by its {@link ImageInfo#index}. */
  record Stored(String path, int index) implements Recipe {
    @Override
    public ImageSource open(OpenFiles files) throws IOException {
      return files.source(path, files.image(path, index));
    }

    @Override
    public Stored origin() {
      return this;
    }
  }

  /** The result of an operation that has made its survey. */
  record Computed(Operation operation, List<Recipe> inputs) implements Recipe {
    @Override
    public ImageSource open(OpenFiles files) throws IOException {
      List<ImageSource> sources = Recipe.open(inputs, files);
      ImageSource source =
          operation instanceof Operation.WithStoredImages reading
              ? reading.apply(sources, storedImages(files))
              : operation.apply(sources);
      if (source instanceof Closeable holding) {
        files.closeWith(holding);
      }
      if (!operation.keepsPlanes()) {
        return source;
      }
      Map<String, ImageSource> planes = sources.get(0).planes();
      return source instanceof ComputedImage computed
          ? computed.keeping(planes)
          : new Relabelled(source.info(), source, planes);
    }

    @Override
    public Stored origin() {
      return inputs.get(0).origin();
    }
  }
}
