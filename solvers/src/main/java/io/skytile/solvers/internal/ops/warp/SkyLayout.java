package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.formats.internal.coordinates.sky.RelativeGrid;
import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Chooses the grid for frames on the sky, as SWarp does: TAN, north up, around them all. */
final class SkyLayout {
  private static final double MARGIN = 1.05;
  private static final double ARCSECONDS = 3600;

  /** Beyond this span of right ascension, ranges of coordinates say little about a field's size. */
  private static final double NEAR_POLE_DEGREES = 60;

  /** A grid is absurd if it exceeds both this many pixels and so many times its inputs. */
  private static final double SMALL_PIXELS = 1 << 26;

  private static final double MOST_EMPTINESS = 50;

  private final GridRequest request;
  private final List<String> files;
  private final List<SkyGrid> frames;
  private final boolean relative;
  private final double usualScale;
  private final double[] scale;

  SkyLayout(GridRequest request, List<String> files, List<SkyGrid> frames) {
    this.request = request;
    this.files = files;
    this.frames = frames;
    float[] scales = new float[frames.size()];
    for (int i = 0; i < scales.length; i++) {
      scales[i] = (float) Math.sqrt(frames.get(i).centralArea());
    }
    relative = frames.get(0).mapping() instanceof RelativeGrid;
    usualScale = relative ? 1 : Selection.median(scales, scales.length);
    double unit = relative ? 1 : ARCSECONDS;
    List<Double> asked = request.resolution();
    scale =
        asked.isEmpty()
            ? new double[] {usualScale, usualScale}
            : new double[] {asked.get(0) / unit, asked.get(1) / unit};
  }

  SkyGrid grid() throws BadInputException {
    double first = frames.get(0).centre()[0];
    Extent range = Extent.EMPTY;
    for (SkyGrid frame : frames) {
      PixelMap unwrapped =
          (x, y) -> {
            double[] place = frame.mapping().toWorld(x, y);
            return new double[] {MapSystem.nearest(place[0], first, relative ? 0 : 360), place[1]};
          };
      range = range.with(new Outline(frame.bounds(), Outline.STEPS, unwrapped).extent());
    }
    boolean byRange = !relative && range.width() < NEAR_POLE_DEGREES;
    double[] centre = {range.middleX(), range.middleY()};
    if (!request.centre().isEmpty()) {
      centre = new double[] {request.centre().get(0), request.centre().get(1)};
    } else if (!relative && !byRange) {
      centre = meanDirection();
    }
    TileSize size = request.size();
    double width = size == null ? 1 : size.width();
    double height = size == null ? 1 : size.height();
    if (size == null) {
      if (byRange && request.centre().isEmpty()) {
        double columns = Math.floor(MARGIN * range.width() / scale[0]);
        width = Math.floor(columns * StrictMath.cos(Math.toRadians(centre[1]))) + 1;
        height = Math.floor(MARGIN * range.height() / scale[1]) + 1;
      }
      if (relative && request.centre().isEmpty()) {
        width = Math.ceil(range.width() / scale[0] - 1e-6);
        height = Math.ceil(range.height() / scale[1] - 1e-6);
      } else {
        Extent needed = projected(around(centre, new Window(0, 0, 1, 1)));
        width = Math.max(width, Math.ceil(2 * Math.max(-needed.minX(), needed.maxX()) - 0.5));
        height = Math.max(height, Math.ceil(2 * Math.max(-needed.minY(), needed.maxY()) - 0.5));
      }
    }
    double given = frames.stream().mapToDouble(frame -> frame.bounds().area()).sum();
    double finer = usualScale * usualScale / (scale[0] * scale[1]);
    double most = Math.max(SMALL_PIXELS, MOST_EMPTINESS * given * finer);
    return around(centre, request.checked(width, height, most, suspect()));
  }

  /** The range of all outlines on a grid. Refuses frames that one tangent plane cannot show. */
  private Extent projected(SkyGrid grid) throws BadInputException {
    Extent all = Extent.EMPTY;
    for (SkyGrid frame : frames) {
      Outline outline = new Outline(frame.bounds(), Outline.STEPS, frame.to(grid));
      if (!outline.isWhole()) {
        throw new BadInputException(
            suspect(),
            "with it the grid would have to span half the sky or more",
            "Check its coordinates, leave it out, or name a grid with --like.");
      }
      all = all.with(outline.extent());
    }
    return all;
  }

  private double[] meanDirection() {
    double[] sum = new double[3];
    for (SkyGrid frame : frames) {
      double[] own = direction(frame.centre());
      Arrays.setAll(sum, axis -> sum[axis] + own[axis]);
    }
    return new double[] {
      Math.toDegrees(StrictMath.atan2(sum[1], sum[0])),
      Math.toDegrees(StrictMath.atan2(sum[2], StrictMath.hypot(sum[0], sum[1])))
    };
  }

  private static double[] direction(double[] place) {
    double longitude = Math.toRadians(place[0]);
    double latitude = Math.toRadians(place[1]);
    double across = StrictMath.cos(latitude);
    return new double[] {
      across * StrictMath.cos(longitude),
      across * StrictMath.sin(longitude),
      StrictMath.sin(latitude)
    };
  }

  /** Judged by a corner, which a wrong scale moves as well as a wrong position. */
  private String suspect() {
    List<double[]> corners =
        frames.stream()
            .map(frame -> frame.mapping().toWorld(0, 0))
            .map(place -> relative ? new double[] {place[0], place[1], 0} : direction(place))
            .toList();
    return files.get(GridRequest.outlier(corners));
  }

  private SkyGrid around(double[] centre, Window bounds) throws BadInputException {
    double[] middle = {(bounds.width() - 1) / 2.0, (bounds.height() - 1) / 2.0};
    if (frames.get(0).mapping() instanceof RelativeGrid plane) {
      // The pixels of the reference frame stay whole, so that it is copied.
      double[] corner = new double[2];
      Arrays.setAll(corner, i -> Math.rint(centre[i] / scale[i] - middle[i]) * scale[i]);
      double[] steps = {scale[0], 0, 0, scale[1]};
      return SkyGrid.ofCards(
          files.get(0), bounds, RelativeGrid.cards(plane.name(), new double[2], corner, steps));
    }
    List<String> cards = new ArrayList<>();
    cards.add(CardText.ofText("RADESYS", "ICRS"));
    cards.add(CardText.ofNumber("EQUINOX", "2000.0"));
    double[] reference = {centre[0] - 360 * Math.floor(centre[0] / 360), centre[1]};
    double[][] steps = {{-scale[0], 0}, {0, scale[1]}};
    for (int i = 0; i < 2; i++) {
      int axis = i + 1;
      cards.add(CardText.ofText("CTYPE" + axis, i == 0 ? "RA---TAN" : "DEC--TAN"));
      cards.add(CardText.ofText("CUNIT" + axis, "deg"));
      cards.add(CardText.ofNumber("CRVAL" + axis, Double.toString(reference[i])));
      cards.add(CardText.ofNumber("CRPIX" + axis, Double.toString(middle[i] + 1)));
      cards.add(CardText.ofNumber("CD" + axis + "_1", Double.toString(steps[i][0])));
      cards.add(CardText.ofNumber("CD" + axis + "_2", Double.toString(steps[i][1])));
    }
    return SkyGrid.ofCards(files.get(0), bounds, cards);
  }
}
