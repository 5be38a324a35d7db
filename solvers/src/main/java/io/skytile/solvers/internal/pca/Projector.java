package io.skytile.solvers.internal.pca;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.FloatMatrix;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries out a {@link Projection} on one region: centring in double, products in float. */
final class Projector {
  /** Takes finished tiles, whose arrays are then used again. */
  interface Sink {
    void accept(Raster tile) throws IOException;
  }

  private static final int BLOCK = 256;

  private final Algebra algebra;
  private final Window rows;
  private final ImageSpec spec;
  private final Axes axes;
  private final boolean inverse;
  private final Spectra spectra;
  private final double[] origin;
  private final FloatMatrix forward;
  private final FloatMatrix backward;
  private final FloatMatrix block;

  Projector(Projection projection, OpenRegion region, Algebra algebra) throws IOException {
    ImageInfo image = region.reader().info();
    PcaModel model = projection.model();
    this.algebra = algebra;
    rows = region.rows();
    spec = projection.result(image);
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
    spectra = new Spectra(region.reader(), bands);
    block = FloatMatrix.of(new float[BLOCK * bands.length + Centring.SLACK], BLOCK, bands.length);
  }

  /**
   * Projects the region's tiles in raster order.
   *
   * @param scoreSink sees each tile's components, also when the results are spectra
   */
  void run(@Nullable TileSize wanted, Sink scoreSink, Sink resultSink) throws IOException {
    TileSize size = RunWriter.fitting(spectra.tileSize(wanted, spec.bands()), spec);
    TileGrid tiles = new TileGrid(rows, rows, size, 0, 0);
    int mostPixels = Math.toIntExact(tiles.get(0).core().area());
    float[] scores = new float[mostPixels * forward.rows()];
    float[] results = inverse ? new float[mostPixels * spec.bands()] : scores;
    for (Tile tile : tiles) {
      int area = (int) tile.core().area();
      spectra.load(tile.core());
      FloatMatrix tileScores = FloatMatrix.of(scores, forward.rows(), area);
      FloatMatrix tileResults = FloatMatrix.of(results, spec.bands(), area);
      for (int first = 0; first < area; first += BLOCK) {
        int count = Math.min(BLOCK, area - first);
        project(first, tileScores.columnRange(first, count));
        if (inverse) {
          rebuild(tileScores.columnRange(first, count), tileResults.columnRange(first, count));
        }
      }
      scoreSink.accept(new Raster(tile.core(), forward.rows(), scores));
      resultSink.accept(new Raster(tile.core(), spec.bands(), results));
    }
  }

  private void project(int first, FloatMatrix scores) {
    for (int i = 0; i < scores.columns(); i++) {
      if (!spectra.centre(first + i, origin, block.data(), i * origin.length)) {
        // One NaN reaches every score; an infinity alone might not.
        block.set(i, 0, Float.NaN);
      }
    }
    algebra.multiply(1f, forward, block.rowRange(0, scores.columns()).transposed(), 0f, scores);
  }

  private void rebuild(FloatMatrix scores, FloatMatrix out) {
    algebra.multiply(1f, backward, scores, 0f, out);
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
