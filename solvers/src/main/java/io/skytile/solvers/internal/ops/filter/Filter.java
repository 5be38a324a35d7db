package io.skytile.solvers.internal.ops.filter;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.Decibel;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.SampleChecks;
import io.skytile.solvers.internal.ops.kernel.WindowImage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Filters one image band by band. The result has the input's bands. */
public record Filter(RasterOperation kernel, OutputType type) implements Operation {
  @Override
  public ImageInfo describe(List<ImageInfo> inputs) {
    if (kernel instanceof Sobel) {
      return type.ofFilter(inputs.get(0), Meaning.BAND_NAMES, Meaning.WAVELENGTHS);
    }
    // Smoothing lowers saturated peaks. Only a linear filter keeps a source's flux and its noise.
    Set<Meaning> holding = EnumSet.complementOf(EnumSet.of(Meaning.SATURATION));
    if (!(kernel instanceof Mean || kernel instanceof Gaussian)) {
      holding.remove(Meaning.GAIN);
    }
    return type.ofFilter(inputs.get(0), holding.toArray(Meaning[]::new));
  }

  @Override
  public List<String> warnings(List<ImageSource> inputs) throws IOException {
    List<String> warnings = new ArrayList<>(SampleChecks.narrowing(inputs.get(0)));
    if (!(kernel instanceof OnPowers || kernel instanceof Sobel)) {
      warnings.addAll(Decibel.warning(Operation.infos(inputs)));
    }
    return warnings;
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
