package io.skytile.solvers.internal.extract.detect;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;

/** Finds the objects inside tiles, and those that the seams cut once they are joined. */
public final class TileDetector {
  /** A larger component is measured strip by strip and not deblended, to bound the memory. */
  static final int MAX_DEBLENDED_AREA = 1 << 22;

  /** The most pixels read at once for a joined component, whose box may be the whole image. */
  private static final int STRIP_PIXELS = 1 << 18;

  private final Residuals residuals;
  private final int minArea;
  private final FilteredRows rows;
  private final DetectedPixels pixels;
  private final Deblender deblender;
  private final Labeller labeller = new Labeller();
  private final Runs runs = new Runs();
  private final Runs components = new Runs();

  public TileDetector(
      Residuals residuals,
      DetectionSettings settings,
      DetectedPixels pixels,
      boolean keepsSegments) {
    this.residuals = residuals;
    this.minArea = settings.minArea();
    this.rows = new FilteredRows(residuals, settings);
    this.pixels = pixels;
    this.deblender = new Deblender(residuals.bounds(), pixels, settings, keepsSegments);
  }

  /** Labels the pixels of a tile's core. */
  public void detect(Window core, TileDetections findings) throws IOException {
    scan(core);
    components.truncate(0);
    int count = labeller.group(runs, components);
    for (int component = 0; component < count; component++) {
      int from = labeller.start(component);
      int to = labeller.start(component + 1);
      long area = components.area(from, to);
      if (area > MAX_DEBLENDED_AREA || touchesSeam(from, to, core)) {
        findings.fragments.addAll(components, from, to);
      } else if (area >= minArea) {
        deblender.deblend(components, from, to, findings.objects);
      }
    }
  }

  /** Reads the pixels of a component that was joined from fragments, and adds its objects. */
  public void revisit(Runs component, List<Detection> found) throws IOException {
    if (component.area(0, component.size()) > MAX_DEBLENDED_AREA) {
      found.add(measureOversized(component));
      return;
    }
    forget();
    int next = 0;
    while (next < component.size()) {
      next = readStrip(component, next);
    }
    deblender.deblend(runs, 0, runs.size(), found);
  }

  private void scan(Window core) throws IOException {
    Raster raw = residuals.pixels().hold(rows.padded(core));
    forget();
    rows.start(raw, core);
    for (int y = core.y(); y < core.bottom(); y++) {
      rows.advance(raw, core, y);
      addRuns(y, core.x(), core.width());
    }
  }

  private void addRuns(int y, int left, int width) {
    int start = rows.nextDetected(0, width);
    while (start < width) {
      int end = rows.nextUndetected(start, width);
      runs.add(y, left + start, left + end, rows.store(start, end, pixels));
      start = rows.nextDetected(end, width);
    }
  }

  private void forget() {
    runs.truncate(0);
    rows.prepare(pixels);
  }

  private boolean touchesSeam(int from, int to, Window core) {
    Window image = residuals.bounds();
    if ((core.y() > 0 && components.y(from) == core.y())
        || (core.bottom() < image.height() && components.y(to - 1) == core.bottom() - 1)) {
      return true;
    }
    for (int run = from; run < to && core.width() < image.width(); run++) {
      if ((core.x() > 0 && components.left(run) == core.x())
          || (core.right() < image.width() && components.right(run) == core.right())) {
        return true;
      }
    }
    return false;
  }

  /** Stores the pixels of as many runs as fit a strip, and returns the first run left. */
  private int readStrip(Runs component, int from) throws IOException {
    int top = component.y(from);
    int left = component.left(from);
    int right = component.right(from);
    int to = from + 1;
    for (; to < component.size(); to++) {
      int widerLeft = Math.min(left, component.left(to));
      int widerRight = Math.max(right, component.right(to));
      if ((component.y(to) + 1L - top) * (widerRight - widerLeft) > STRIP_PIXELS) {
        break;
      }
      left = widerLeft;
      right = widerRight;
    }
    Window strip = Window.between(left, top, right, component.y(to - 1) + 1);
    Raster raw = residuals.pixels().peek(rows.padded(strip));
    rows.start(raw, strip);
    int y = top - 1;
    for (int run = from; run < to; run++) {
      while (y < component.y(run)) {
        rows.advance(raw, strip, ++y);
      }
      int offset = rows.store(component.left(run) - left, component.right(run) - left, pixels);
      runs.add(y, component.left(run), component.right(run), offset);
    }
    return to;
  }

  /** Such an object is never cleaned away, and its size correction is 1. */
  private Detection measureOversized(Runs component) throws IOException {
    ShapeMeter meter = new ShapeMeter(residuals.bounds(), pixels);
    meter.start(component.left(0), component.y(0));
    float threshold = Float.MAX_VALUE;
    int next = 0;
    while (next < component.size()) {
      forget();
      next = readStrip(component, next);
      meter.add(runs, 0, runs.size());
      threshold = Math.min(threshold, pixels.threshold(runs, 0, runs.size()));
    }
    return new Detection(
        meter.finish(threshold, Long.MAX_VALUE, null),
        component.lastPixel(component.size() - 1),
        Float.POSITIVE_INFINITY,
        Flags.DEBLEND_OVERFLOW,
        deblender.segment(component, 0, component.size()));
  }
}
