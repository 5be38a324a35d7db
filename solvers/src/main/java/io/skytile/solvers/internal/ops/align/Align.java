package io.skytile.solvers.internal.ops.align;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.sky.WorldMapping;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Relabelled;
import io.skytile.solvers.internal.extract.Star;
import io.skytile.solvers.internal.extract.StarFinder;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.Survey;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * Gives a frame the WCS and the flux scale that its stars have in a reference. Its pixels and
 * planes stay as they are. A frame with no solution is a bad input.
 */
public record Align(Reference reference, AlignSettings settings) implements Operation {
  /** The reference's stars, which must be known before the first frame is surveyed. */
  public interface Reference extends Serializable {
    /** One field, unless the reference has several chips that no WCS ties together. */
    List<StarField> fields();
  }

  /** More bands than a colour picture has are a cube, whose planes need not show one field. */
  private static final int MOST_BANDS = 4;

  /** Refuses an image in which stars cannot be looked for. */
  public static void requireFrame(ImageInfo image) throws BadInputException {
    if (image.bands() > MOST_BANDS) {
      image.requireOneBand("a frame");
    }
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    requireFrame(inputs.get(0));
    return inputs.get(0);
  }

  @Override
  public boolean keepsPlanes() {
    return true;
  }

  @Override
  public int surveyPasses() {
    return StarFinder.PASSES;
  }

  @Override
  public Operation survey(Survey images) throws IOException {
    return new Aligned(images.images().get(0).index(), solve(images));
  }

  /** Finds the frame's stars and solves them. */
  public Solution solve(Survey images) throws IOException {
    ImageInfo image = images.images().get(0);
    requireFrame(image);
    List<Star> stars = StarFinder.find(images, settings.threshold());
    WorldMapping rough = WorldMapping.of(image.metadata(), whyNot -> {}).orElse(null);
    try {
      return new Solver(image.bounds(), stars, settings).solve(reference.fields(), rough);
    } catch (NoSolution none) {
      String where = image.index() == 0 ? "" : "in HDU " + image.index() + ", ";
      throw new BadInputException(image.file(), where + none.getMessage(), none.remedy());
    }
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) {
    throw new IllegalStateException("The survey comes first");
  }

  /** The same pixels under a solution's cards. */
  private record Aligned(int hdu, Solution solution) implements Operation {
    @Override
    public ImageInfo describe(List<ImageInfo> inputs) {
      ImageInfo image = inputs.get(0);
      return image.withMetadata(solution.applyTo(image.metadata()));
    }

    @Override
    public boolean keepsPlanes() {
      return true;
    }

    @Override
    public List<String> warnings(List<ImageSource> inputs) {
      String name = inputs.get(0).info().file() + (hdu == 0 ? "" : "[" + hdu + "]");
      return solution.doubts().stream().map(doubt -> name + ": " + doubt).toList();
    }

    @Override
    public List<String> findings() {
      return List.of(solution.finding(hdu));
    }

    @Override
    public ImageSource apply(List<ImageSource> inputs) {
      return new Relabelled(describe(List.of(inputs.get(0).info())), inputs.get(0));
    }
  }
}
