package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.internal.simd.KernelChoice;
import org.jspecify.annotations.Nullable;

/** The median filter for one real sample type and window. Not thread-safe. */
public final class Median {
  private final PlainMedian plain;
  private final @Nullable VectorMedian vector;

  public Median(Encoding encoding, WindowSize size) {
    SampleOrder order = new SampleOrder(encoding);
    plain = new PlainMedian(order, size);
    boolean networks = KernelChoice.AT_ONCE.useVector(1) && VectorMedian.suits(order, size);
    vector = networks ? new VectorMedian(order, size) : null;
  }

  /** Fills {@code out} from {@code in}, which holds its halo as far as the image reaches. */
  public void filter(StoredPlane in, StoredPlane out) {
    if (vector == null) {
      plain.filter(in, out.window(), out);
    } else {
      vector.filter(in, out, spoilt -> plain.repair(in, spoilt, out));
    }
  }
}
