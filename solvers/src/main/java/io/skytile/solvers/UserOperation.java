package io.skytile.solvers;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.kernel.WindowImage;
import java.util.List;

/** A user's {@link RasterOperation} as an operation on sources. */
record UserOperation(RasterOperation operation) implements Operation {
  UserOperation {
    if (operation.haloColumns() < 0 || operation.haloRows() < 0) {
      throw new IllegalArgumentException("An operation's halo must not be negative");
    }
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) {
    ImageInfo first = inputs.get(0);
    int bands = operation.bands(first.bands());
    Metadata metadata = first.metadata();
    return OutputType.DEFAULT.of(
        first, bands, bands == first.bands() ? metadata.unscaled() : metadata.withoutBands());
  }

  /** Users are promised a copy for each task, so their operations may keep state. */
  @Override
  public ImageSource apply(List<ImageSource> inputs) {
    return new WindowImage(
        org.apache.commons.lang3.SerializationUtils.clone(operation),
        inputs,
        describe(Operation.infos(inputs)));
  }

  @Override
  public int haloRows() {
    return operation.haloRows();
  }
}
