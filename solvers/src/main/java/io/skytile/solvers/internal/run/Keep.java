package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Relabelled;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.Survey;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Changes nothing, but lets a computed image be read again and again for the price of once.
 *
 * @param step whose result it keeps
 * @param image tells one surveyed image from all others
 * @param home the process that steers the image's passes
 */
record Keep(String step, long image, long home) implements Operation {
  Keep(String step) {
    this(step, 0, 0);
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) {
    return inputs.get(0);
  }

  @Override
  public Map<String, ImageInfo> describePlanes(List<ImageInfo> inputs) {
    return inputs.get(0).planes();
  }

  @Override
  public Keep survey(Survey images) {
    return new Keep(step, ThreadLocalRandom.current().nextLong(), KeptCells.PROCESS);
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) throws IOException {
    ImageSource input = inputs.get(0);
    return input instanceof ComputedImage computed
        ? KeptImage.of(step, computed, KeptCells.open(image, home == KeptCells.PROCESS))
        : new Relabelled(input.info(), input);
  }
}
