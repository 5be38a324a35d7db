package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.Relabelled;
import io.skytile.formats.internal.plan.CompanionFile;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.solvers.internal.ops.Survey;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The images that a {@link GatherJob} combines, and the weight images that go with them.
 *
 * @param weights names each image's weight image; null to use its own plane, if it has one
 */
record Frames(List<Recipe> recipes, @Nullable CompanionName weights) implements Serializable {
  /** The source of one image, valid until the files close. */
  ImageSource open(int frame, OpenFiles files) throws IOException {
    Recipe recipe = recipes.get(frame);
    return weighted(recipe.open(files), recipe.origin(), weights, files);
  }

  /** An image with the named weight image as its plane of weights. */
  static ImageSource weighted(
      ImageSource image, Recipe.Stored origin, @Nullable CompanionName weights, OpenFiles files)
      throws IOException {
    if (weights == null) {
      return image;
    }
    CompanionFile file =
        CompanionFile.open("weight image", weights, files, origin.path(), image.info());
    return new Relabelled(image.info(), image, Map.of(Planes.WEIGHT, file.source()));
  }

  /** The passes over an image, in which it has its weights. */
  static Survey survey(Regions image, @Nullable CompanionName weights) {
    return new Survey() {
      @Override
      public List<ImageInfo> images() {
        return image.images();
      }

      @Override
      public <R> List<R> pass(Pass<R> pass) throws IOException {
        return image.map(step(pass, weights));
      }
    };
  }

  private static <R> Regions.PlainStep<R> step(
      Survey.Pass<R> pass, @Nullable CompanionName weights) {
    return region ->
        pass.reduce(
            List.of(weighted(region.source(), region.origin(), weights, region.files())),
            region.rows());
  }
}
