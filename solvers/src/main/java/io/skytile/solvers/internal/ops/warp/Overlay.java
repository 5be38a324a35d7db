package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.MapTransform;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One input laid over an output grid: where it falls, and how it is sampled there.
 *
 * @param footprint holds every output pixel that the input can reach
 * @param areaRatio an output pixel's area over an input pixel's, on the sky; 1 on a map
 * @param scaleX below 1 where a map is shrunk along the input's rows, and the kernel is widened
 * @param copy where the input's pixels lie, if they are the output's own
 */
public record Overlay(
    Grid input,
    Grid output,
    Kernel kernel,
    Outline outline,
    Window footprint,
    double areaRatio,
    double scaleX,
    double scaleY,
    @Nullable Window copy)
    implements Serializable {
  /** How far from whole pixels an offset may be. Headers round map coordinates. */
  private static final double WHOLE_ON_MAP = 1e-4;

  private static final double WHOLE_ON_SKY = 1e-6;
  private static final int COARSE_STEPS = 4;
  private static final int FINE_STEPS = 64;

  /** Bounds the taps of a widened kernel, and so the box that one pixel needs. */
  private static final double LEAST_SCALE = 1.0 / 256;

  /**
   * Empty if the input misses the output. Refuses one that cannot be laid over it at all.
   *
   * @param file the input's name
   * @param asked null for Lanczos-3 on the sky, and the nearest pixel on a map
   */
  public static Optional<Overlay> of(String file, Grid input, Grid output, @Nullable Kernel asked)
      throws BadInputException {
    requireRelated(file, input, output);
    PixelMap forward = map(input, output);
    PixelMap backward = map(output, input);
    Outline outline = new Outline(input.bounds(), Outline.STEPS, forward);
    Window copy = wholeShift(input, forward);
    Optional<Window> footprint =
        copy != null
            ? Optional.of(copy).filter(output.bounds()::overlaps).map(output.bounds()::intersection)
            : footprint(outline, input.bounds(), output.bounds(), backward);
    if (footprint.isEmpty()) {
      return Optional.empty();
    }
    Kernel usual = input instanceof SkyGrid ? Kernel.LANCZOS3 : Kernel.NEAREST;
    Kernel kernel = copy != null ? Kernel.NEAREST : Objects.requireNonNullElse(asked, usual);
    double ratio = 1;
    double[] scales = {1, 1};
    if (copy == null && input instanceof SkyGrid from && output instanceof SkyGrid to) {
      double[] centre = from.centre();
      double[] there = to.mapping().toPixel(centre[0], centre[1]);
      double area = to.mapping().pixelArea(there[0], there[1]);
      ratio = (Double.isFinite(area) ? area : to.centralArea()) / from.centralArea();
    } else if (kernel.radius() > 0) {
      Window reached = outline.extent().pixels(-0.5, -0.5, footprint.get()).orElse(footprint.get());
      scales = scales(kernel, outline.isWhole() ? reached : footprint.get(), input, backward);
    }
    return Optional.of(
        new Overlay(
            input, output, kernel, outline, footprint.get(), ratio, scales[0], scales[1], copy));
  }

  /** Refuses an input whose coordinates say nothing about those of another grid. */
  static void requireRelated(String file, Grid input, Grid other) throws BadInputException {
    if (input instanceof MapGrid from && other instanceof MapGrid to) {
      Optional<String> obstacle = MapTransform.obstacle(from.system(), to.system());
      if (obstacle.isPresent()) {
        throw new BadInputException(
            file, obstacle.get(), "Bring it to the other coordinate system with gdalwarp first.");
      }
    } else if (!world(input).equals(world(other))) {
      throw new BadInputException(
          file,
          "it lies on " + world(input) + ", and the grid on " + world(other),
          "Give images of one kind.");
    }
  }

  private static String world(Grid grid) {
    return grid instanceof SkyGrid sky ? sky.mapping().world() : "a map";
  }

  private static PixelMap map(Grid from, Grid to) {
    return from instanceof SkyGrid sky ? sky.to((SkyGrid) to) : ((MapGrid) from).to((MapGrid) to);
  }

  private static @Nullable Window wholeShift(Grid input, PixelMap forward) {
    double[] first = forward.apply(0, 0);
    double dx = Math.rint(first[0]);
    double dy = Math.rint(first[1]);
    Window size = input.bounds();
    double tolerance = input instanceof SkyGrid ? WHOLE_ON_SKY : WHOLE_ON_MAP;
    for (int node = 0; node < 16; node++) {
      int row = node / 4;
      double x = node % 4 * (size.width() - 0.5) / 3;
      double y = row * (size.height() - 0.5) / 3;
      double[] place = forward.apply(x, y);
      if (!(Math.abs(place[0] - x - dx) + Math.abs(place[1] - y - dy) < tolerance)) {
        return null;
      }
    }
    return Math.max(Math.abs(dx), Math.abs(dy)) < ImageInfo.MAX_SIDE
        ? new Window((int) dx, (int) dy, size.width(), size.height())
        : null;
  }

  /**
   * An outline bounds its image unless that holds a pole, or crosses a cut or a horizon of the
   * output's projection. So output pixels are also traced back.
   */
  private static Optional<Window> footprint(
      Outline outline, Window input, Window output, PixelMap backward) {
    Extent extent = outline.extent();
    double step = outline.longestStep();
    boolean plain = outline.isWhole() && step < (extent.width() + extent.height()) / 8;
    int steps = plain || extent.isEmpty() ? COARSE_STEPS : FINE_STEPS;
    Extent hits = Extent.EMPTY;
    for (int row = 0; row <= steps; row++) {
      for (int column = 0; column <= steps; column++) {
        double x = (output.width() - 1.0) * column / steps;
        double y = (output.height() - 1.0) * row / steps;
        double[] place = backward.apply(x, y);
        if (Double.isFinite(place[0] + place[1])
            && input.contains((int) Math.rint(place[0]), (int) Math.rint(place[1]))) {
          hits = hits.with(x, y);
        }
      }
    }
    double pixel = (extent.width() + extent.height()) / Math.min(input.width(), input.height());
    double margin = 2 + pixel + step / 8;
    Optional<Window> box = extent.pixels(margin, margin, output);
    Optional<Window> found = hits.pixels(0, 0, output);
    if (!plain) {
      return found.or(() -> extent.pixels(0, 0, output)).map(any -> output);
    }
    if (found.isPresent()) {
      return box.filter(own -> own.contains(found.get())).or(() -> Optional.of(output));
    }
    return box.filter(any -> outline.overlaps(output));
  }

  /**
   * As GDAL has it, the ratio of the sides of the output and the input that meet. Where a turn
   * makes that a poor measure, the local step decides.
   */
  private static double[] scales(Kernel kernel, Window reached, Grid input, PixelMap backward) {
    Extent span = new Outline(reached, Outline.STEPS, backward).extent();
    Window size = input.bounds();
    double[] spans = {
      Math.min(span.width(), size.width() - Math.floor(Math.max(0, span.minX() + 0.5))),
      Math.min(span.height(), size.height() - Math.floor(Math.max(0, span.minY() + 0.5)))
    };
    double[] scales = {reached.width() / spans[0], reached.height() / spans[1]};
    double x = reached.x() + reached.width() / 2.0;
    double y = reached.y() + reached.height() / 2.0;
    double[] here = backward.apply(x, y);
    double[] right = backward.apply(x + 1, y);
    double[] below = backward.apply(x, y + 1);
    for (int axis = 0; axis < 2; axis++) {
      double local = 1 / Math.hypot(right[axis] - here[axis], below[axis] - here[axis]);
      boolean sound = scales[axis] > local / 1.5 && scales[axis] < local * 1.5;
      double scale = sound || !(local > LEAST_SCALE) ? scales[axis] : local;
      double whole = Math.rint(1 / scale);
      scale = Math.abs(1 / scale - whole) < 0.05 ? 1 / whole : scale;
      scales[axis] = scale > 0 && scale < 1 ? Math.max(LEAST_SCALE, scale) : 1;
    }
    boolean narrow = kernel == Kernel.BILINEAR || kernel == Kernel.CUBIC;
    return narrow && Math.min(scales[0], scales[1]) >= 0.95 ? new double[] {1, 1} : scales;
  }

  /** The way from output pixels to the input's, for one thread. */
  PixelMap toInput() {
    Window own = copy;
    return own == null ? map(output, input) : (x, y) -> new double[] {x - own.x(), y - own.y()};
  }

  /** The same input, sampled otherwise. */
  Overlay with(Kernel other) {
    return new Overlay(input, output, other, outline, footprint, areaRatio, 1, 1, copy);
  }

  public boolean isOnSky() {
    return input instanceof SkyGrid;
  }

  /** Whether every value of the result is one of the input's. */
  public boolean keepsValues() {
    return kernel == Kernel.NEAREST && (copy != null || !isOnSky());
  }

  /** The samples along each side of an output pixel. */
  int oversampling() {
    return kernel == Kernel.AVERAGE ? 1 : Math.max(1, (int) (Math.sqrt(areaRatio) + 0.5));
  }

  /** About which of the input's pixels a window of the output needs. */
  public Optional<Window> needs(Window window) {
    return window.overlaps(footprint)
        ? new Outline(window.intersection(footprint), 2, toInput())
            .extent()
            .pixels(1, 1, input.bounds())
        : Optional.empty();
  }

  /** What limits the accuracy of the result. Takes the input's name. */
  public List<String> warnings(String file) {
    List<String> warnings = new ArrayList<>();
    if (input instanceof MapGrid from && output instanceof MapGrid to && copy == null) {
      MapTransform.caveat(from.system(), to.system()).ifPresent(warnings::add);
      ControlFit fit = from.points();
      if (fit != null && fit.worstError() > 0.5) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "%s is placed by a polynomial that misses its control points by up to %.1f pixels.",
                file,
                fit.worstError()));
      }
    }
    return warnings;
  }
}
