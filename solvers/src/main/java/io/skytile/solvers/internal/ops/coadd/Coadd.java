package io.skytile.solvers.internal.ops.coadd;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.Planes;
import io.skytile.solvers.internal.ops.Gathering;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.SampleChecks;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.solvers.internal.ops.warp.Grid;
import io.skytile.solvers.internal.ops.warp.GridRequest;
import io.skytile.solvers.internal.ops.warp.Kernel;
import io.skytile.solvers.internal.ops.warp.MapGrid;
import io.skytile.solvers.internal.ops.warp.Warp;
import io.skytile.solvers.internal.ops.warp.WeightedPixels;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds frames of the sky to one deep image, as SWarp does. The result has a plane of weights.
 *
 * @param kernel null for Lanczos-3
 * @param rescalesWeights whether weight maps are relative, and are scaled to each frame's noise
 * @param zeroPointKey the header key of each frame's zero point; empty to scale by FLXSCALE
 * @param zeroPoint the result's; NaN for that of the first frame
 */
public record Coadd(
    GridRequest request,
    @Nullable Kernel kernel,
    Combine combine,
    OutputType type,
    boolean keepsSky,
    boolean rescalesWeights,
    String zeroPointKey,
    double zeroPoint)
    implements Gathering<FrameNoise> {
  /** The plane of standard deviations, which are missing where the weight is 0. */
  public static final String RMS = "RMS";

  static final String FLUX_SCALE = "FLXSCALE";

  @Override
  public Coadd checked(List<ImageInfo> images) throws BadInputException {
    List<Grid> grids = grids(images);
    Layer.over(request.layOut(images, grids), images, grids, kernel, new ArrayList<>());
    for (ImageInfo image : images) {
      fluxScale(image, images.get(0));
    }
    return this;
  }

  private static List<Grid> grids(List<ImageInfo> images) throws BadInputException {
    List<Grid> grids = new ArrayList<>();
    for (ImageInfo image : images) {
      grids.add(Grid.of(image));
      if (grids.get(grids.size() - 1) instanceof MapGrid) {
        throw new BadInputException(
            image.file(),
            "it lies on a map, and a co-add is of the sky",
            "Give map scenes to \"mosaic\".");
      }
      image.requireOneBand("a co-add");
    }
    return grids;
  }

  @Override
  public int surveyPasses() {
    return 1;
  }

  @Override
  public List<String> warnings(ImageSource image) throws IOException {
    Set<String> planes = new TreeSet<>(image.planes().keySet());
    boolean weighted = WeightedPixels.of(image).weights() != null;
    return weighted || planes.isEmpty()
        ? (weighted ? SampleChecks.narrowing(image) : SampleChecks.ofSky(image))
        : Stream.concat(
                SampleChecks.ofSky(image).stream(),
                Stream.of(
                    "HDUs named "
                        + String.join(", ", planes)
                        + " were not used: only weights mask pixels. Give --weight."))
            .toList();
  }

  @Override
  public FrameNoise survey(Survey image) throws IOException {
    return FrameNoise.of(image, rescalesWeights);
  }

  private double zeroPointOf(ImageInfo image) throws BadInputException {
    return CoaddHeader.cards(image)
        .number(zeroPointKey)
        .orElseThrow(
            () ->
                new BadInputException(
                    image.file(),
                    "HDU " + image.index() + " has no zero point in " + zeroPointKey,
                    "Add it to the header or to a .head file, or leave the frame out."));
  }

  private double resultZeroPoint(ImageInfo first) throws BadInputException {
    return zeroPointKey.isEmpty() || !Double.isNaN(zeroPoint) ? zeroPoint : zeroPointOf(first);
  }

  private double fluxScale(ImageInfo image, ImageInfo first) throws BadInputException {
    Cards cards = CoaddHeader.cards(image);
    double scale =
        !zeroPointKey.isEmpty()
            ? StrictMath.pow(10, 0.4 * (resultZeroPoint(first) - zeroPointOf(image)))
            : cards.text(FLUX_SCALE).isEmpty() ? 1 : cards.number(FLUX_SCALE).orElse(Double.NaN);
    if (!(scale > 1e-15 && scale < 1e15)) {
      throw new BadInputException(
          image.file(),
          "the flux scale of HDU " + image.index() + " is " + scale,
          "Correct its "
              + (zeroPointKey.isEmpty() ? FLUX_SCALE : zeroPointKey)
              + ", or leave it out.");
    }
    return scale;
  }

  @Override
  public Layout layOut(List<ImageInfo> images, List<FrameNoise> noises) throws BadInputException {
    List<Grid> grids = grids(images);
    Grid grid = request.layOut(images, grids);
    List<String> warnings = new ArrayList<>();
    List<Layer> layers = new ArrayList<>();
    for (Layer plain : Layer.over(grid, images, grids, kernel, warnings)) {
      ImageInfo image = images.get(plain.input());
      FrameNoise noise = noises.get(plain.input());
      double flux = fluxScale(image, images.get(0));
      layers.add(
          new Layer(
              plain.input(),
              plain.overlay(),
              keepsSky ? null : noise.sky(),
              (float) (flux * Warp.fluxFactor(image, plain.overlay())),
              noise.variance(),
              Math.max(0, CoaddHeader.cards(image).number("GAIN").orElse(0)) / flux,
              true));
    }
    Depths depths = new Depths(grid.bounds(), layers);
    CoaddHeader header = new CoaddHeader(this, images, noises, layers);
    warnings.addAll(header.warnings());
    Metadata metadata = header.metadata(depths.atDeepest(), resultZeroPoint(images.get(0)));
    ImageInfo info = describe(images.get(0), grid, type, metadata);
    ImageInfo weights = describe(images.get(0), grid, OutputType.DEFAULT, Metadata.NONE);
    return new Layout(
        Layers.of(
            info.withPlanes(Map.of(Planes.WEIGHT, weights, RMS, weights)), combine, layers, false),
        layers.size(),
        warnings,
        depths);
  }

  private static ImageInfo describe(
      ImageInfo first, Grid grid, OutputType type, Metadata metadata) {
    Window size = grid.bounds();
    Encoding encoding = type.of(first, 1, metadata).encoding();
    return ImageInfo.only(
        first.file(), size.width(), size.height(), 1, encoding, grid.describe(metadata));
  }
}
