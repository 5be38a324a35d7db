package io.skytile.solvers.internal.ops.filter;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.kernel.WindowImage;
import java.util.List;

/** Filters one image band by band. The result has the input's bands and unit. */
public record Filter(RasterOperation kernel, OutputType type) implements Operation {
  @Override
  public ImageInfo describe(List<ImageInfo> inputs) {
    return type.ofFilter(inputs.get(0));
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) {
    return new WindowImage(kernel, inputs, describe(Operation.infos(inputs)));
  }

  @Override
  public int haloRows() {
    return kernel.haloRows();
  }
}
