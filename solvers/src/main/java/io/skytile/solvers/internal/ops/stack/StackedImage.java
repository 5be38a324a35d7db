package io.skytile.solvers.internal.ops.stack;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Decibel;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stacks tile by tile, in bounded memory however many frames there are. */
final class StackedImage extends ComputedImage implements Closeable {
  /** Enough of a frame to repay opening it. */
  private static final int TILE_SAMPLES = 1 << 18;

  /** How far a tile grows to hold a whole compressed strip, which would else be decoded again. */
  private static final int MAX_TILE_SAMPLES = 1 << 22;

  private static final long MAX_SPILLED_SAMPLES = 1L << 30;
  private static final int MEMORY_SAMPLES = 20 << 20;

  /** A stack that must spill anyway goes through slices that the cache can hold. */
  private static final int SPILLED_MEMORY_SAMPLES = 4 << 20;

  private final List<ImageSource> inputs;
  private final int frames;
  private final boolean decibels;
  private final Combiner combiner;
  private final ImageSource coverage;
  private float[] results = new float[0];
  private float[] counts = new float[0];
  private @Nullable FrameStore store;

  StackedImage(Stack stack, List<ImageSource> inputs) throws BadInputException {
    super(stack.describe(Operation.infos(inputs)));
    this.inputs = inputs;
    frames = stack.frames();
    combiner = new Combiner(stack.method(), frames, stack.clip());
    decibels = stack.decibels();
    coverage =
        new ComputedImage(stack.coverage(Operation.infos(inputs))) {
          @Override
          protected TileValues compute(Window window) throws IOException {
            StackedImage.this.tile(window);
            // A copy, since this plane keeps its latest tile while the stack moves on.
            int count = (int) window.area() * info().bands();
            return new TileValues.Floats(
                new Raster(window, info().bands(), Arrays.copyOf(counts, count)));
          }
        };
  }

  @Override
  public Map<String, ImageSource> planes() {
    return Map.of(Stack.COVERAGE, coverage);
  }

  @Override
  public TileSize tileSize() throws IOException {
    long rowSamples = (long) info().width() * info().bands();
    long most = Math.min(MAX_TILE_SAMPLES, MAX_SPILLED_SAMPLES / inputs.size());
    long step = inputs.get(0).rowStep();
    long rows = Math.min(Math.max(1, TILE_SAMPLES / rowSamples / step) * step, most / rowSamples);
    return rows > 0
        ? new TileSize(info().width(), (int) rows)
        : new TileSize((int) Math.max(1, most / info().bands()), 1);
  }

  @Override
  protected TileValues compute(Window core) throws IOException {
    int count = Math.toIntExact(core.area() * info().bands());
    FrameStore held = storeFor(count);
    for (int image = 0; image < inputs.size(); image++) {
      load(inputs.get(image), core, held.buffer(image));
      if (decibels && image < frames) {
        Decibel.toPowers(held.buffer(image), count);
      }
      held.put(image, count);
    }
    for (int from = 0; from < count; from += held.sliceLength()) {
      int length = Math.min(held.sliceLength(), count - from);
      float[][] slices = held.slice(from, length);
      float[][] weights = Arrays.copyOfRange(slices, frames, slices.length);
      combiner.combine(Arrays.copyOf(slices, frames), weights, length, results, counts, from);
    }
    if (decibels) {
      Decibel.fromPowers(results, count);
    }
    return new TileValues.Floats(new Raster(core, info().bands(), results));
  }

  private FrameStore storeFor(int count) throws IOException {
    if (store == null || results.length < count) {
      close();
      results = new float[count];
      counts = new float[count];
      boolean fits = (long) count * inputs.size() <= MEMORY_SAMPLES;
      store = new FrameStore(inputs.size(), count, fits ? MEMORY_SAMPLES : SPILLED_MEMORY_SAMPLES);
    }
    return store;
  }

  /** A weight image of one band serves every band. */
  private void load(ImageSource input, Window core, float[] out) throws IOException {
    int area = (int) core.area();
    input.read(core, 0, input.info().bands(), out);
    for (int band = input.info().bands(); band < info().bands(); band++) {
      System.arraycopy(out, 0, out, band * area, area);
    }
  }

  @Override
  public void close() throws IOException {
    FrameStore last = store;
    store = null;
    if (last != null) {
      last.close();
    }
  }
}
