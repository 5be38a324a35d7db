package io.skytile.solvers.internal.pca;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.FloatMatrix;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The result of a {@link Projection}: centring in double, products in float. */
final class Projector extends ComputedImage {
  private static final int BLOCK = 256;

  private final Algebra algebra;
  private final @Nullable TileSize wanted;
  private final RasterBuffer scores = new RasterBuffer();
  private final RasterBuffer rebuilt = new RasterBuffer();
  private final Axes axes;
  private final boolean inverse;
  private final Spectra spectra;
  private final double[] origin;
  private final FloatMatrix forward;
  private final FloatMatrix backward;
  private final FloatMatrix block;

  Projector(Projection projection, ImageSource scene, Algebra algebra) throws IOException {
    super(projection.describe(List.of(scene.info())));
    ImageInfo image = scene.info();
    PcaModel model = projection.model();
    this.algebra = algebra;
    wanted = projection.tile();
    axes = model.axes();
    inverse = projection.inverse();
    int[] bands;
    if (projection.holdsScores(image)) {
      bands = IntStream.range(0, Math.min(image.bands(), axes.kept())).toArray();
      origin = new double[bands.length];
      boolean whitened =
          projection.isNamed(image, true)
              || (model.whitened() && !projection.isNamed(image, false));
      forward = FloatMatrix.zeros(bands.length, bands.length);
      for (int k = 0; k < bands.length; k++) {
        forward.set(k, k, whitened ? (float) axes.deviation(k) : 1);
      }
    } else {
      bands = model.bands().used();
      origin = axes.mean();
      forward = forward(axes, model.whitened() && !inverse);
    }
    backward = backward(axes, inverse ? forward.rows() : 0);
    spectra = new Spectra(scene, bands);
    block = FloatMatrix.of(new float[BLOCK * bands.length + Centring.SLACK], BLOCK, bands.length);
  }

  @Override
  public TileSize tileSize() {
    return spectra.tileSize(wanted, info().bands());
  }

  @Override
  protected TileValues compute(Window window) throws IOException {
    int area = Math.toIntExact(window.area());
    Raster components = scores.raster(window, forward.rows());
    Raster result = inverse ? rebuilt.raster(window, info().bands()) : components;
    spectra.load(window);
    FloatMatrix tileScores = FloatMatrix.of(components.samples(), forward.rows(), area);
    FloatMatrix tileResults = FloatMatrix.of(result.samples(), result.bands(), area);
    for (int first = 0; first < area; first += BLOCK) {
      int count = Math.min(BLOCK, area - first);
      project(first, tileScores.columnRange(first, count));
      if (inverse) {
        rebuild(tileScores.columnRange(first, count), tileResults.columnRange(first, count));
      }
    }
    return new TileValues.Floats(result);
  }

  /** A tile's components, also when the results are spectra; valid until the next tile. */
  Raster components(Window window) throws IOException {
    tile(window);
    return scores.raster(window, forward.rows());
  }

  private void project(int first, FloatMatrix out) {
    for (int i = 0; i < out.columns(); i++) {
      if (!spectra.centre(first + i, origin, block.data(), i * origin.length)) {
        // One NaN reaches every score; an infinity alone might not.
        block.set(i, 0, Float.NaN);
      }
    }
    algebra.multiply(1f, forward, block.rowRange(0, out.columns()).transposed(), 0f, out);
  }

  private void rebuild(FloatMatrix components, FloatMatrix out) {
    algebra.multiply(1f, backward, components, 0f, out);
    float[] samples = out.data();
    for (int b = 0; b < out.rows(); b++) {
      double mean = axes.mean()[b];
      int start = out.offset() + b * out.rowStep();
      for (int i = start; i < start + out.columns(); i++) {
        samples[i] = (float) (samples[i] + mean);
      }
    }
  }

  private static FloatMatrix forward(Axes axes, boolean whiten) {
    FloatMatrix forward = FloatMatrix.zeros(axes.kept(), axes.mean().length);
    for (int k = 0; k < forward.rows(); k++) {
      double deviation = whiten ? axes.deviation(k) : 1;
      for (int b = 0; deviation > 0 && b < forward.columns(); b++) {
        forward.set(k, b, (float) (axes.components().get(k, b) / axes.scale()[b] / deviation));
      }
    }
    return forward;
  }

  private static FloatMatrix backward(Axes axes, int count) {
    FloatMatrix backward = FloatMatrix.zeros(axes.mean().length, count);
    for (int b = 0; b < backward.rows(); b++) {
      for (int k = 0; k < count; k++) {
        backward.set(b, k, (float) (axes.inverse().get(k, b) * axes.scale()[b]));
      }
    }
    return backward;
  }
}
