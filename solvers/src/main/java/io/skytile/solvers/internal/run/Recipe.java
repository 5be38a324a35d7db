package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.solvers.internal.ops.Operation;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** How to get an image. A source holds open files and buffers; its recipe can travel to a task. */
public sealed interface Recipe extends Serializable {
  /** The source, valid until the files close. */
  ImageSource open(OpenFiles files) throws IOException;

  /** The stored image that this one is named after. */
  Stored origin();

  static List<ImageSource> open(List<Recipe> recipes, OpenFiles files) throws IOException {
    List<ImageSource> sources = new ArrayList<>();
    for (Recipe recipe : recipes) {
      sources.add(recipe.open(files));
    }
    return sources;
  }

  /** An image of the file at a qualified path, by its {@link ImageInfo#index}. */
  record Stored(String path, int index) implements Recipe {
    @Override
    public ImageSource open(OpenFiles files) throws IOException {
      for (ImageInfo image : files.images(path)) {
        if (image.index() == index) {
          return files.source(path, image);
        }
      }
      throw new BadInputException(
          ByteSources.displayName(new Path(path)),
          "its image " + index + " has gone",
          "Run again once it is no longer being written.");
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
      ImageSource source = operation.apply(Recipe.open(inputs, files));
      if (source instanceof Closeable holding) {
        files.closeWith(holding);
      }
      return source;
    }

    @Override
    public Stored origin() {
      return inputs.get(0).origin();
    }
  }
}
