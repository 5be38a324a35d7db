package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the best sources of the reference in each of the image's 10 by 10 cells. */
final class StampFinder {
  private static final int CELLS = 10;
  private static final int PER_CELL = 3;
  private static final float LEAST_HEIGHT_RMS = 20;

  private final SkyNoise science;
  private final SkyNoise reference;
  private final Window bounds;
  private final Map<Integer, List<Stamp>> cells = new TreeMap<>();

  private StampFinder(SkyNoise science, SkyNoise reference) {
    this.science = science;
    this.reference = reference;
    this.bounds = science.bounds();
  }

  /** The best of those whose centres lie in some rows. */
  static List<Stamp> find(SkyNoise science, SkyNoise reference, Window rows) throws IOException {
    StampFinder finder = new StampFinder(science, reference);
    int bottom = Math.min(rows.bottom(), finder.bounds.height() - Stamp.OUTER_RADIUS);
    for (int y = Math.max(rows.y(), Stamp.OUTER_RADIUS); y < bottom; y++) {
      finder.search(y);
    }
    return finder.cells.values().stream().flatMap(List::stream).toList();
  }

  /** The best of all regions, for each cell that has any. */
  static List<List<Stamp>> byCell(List<List<Stamp>> regions) {
    Map<Integer, List<Stamp>> cells = new TreeMap<>();
    regions.forEach(stamps -> stamps.forEach(stamp -> add(cells, stamp)));
    return List.copyOf(cells.values());
  }

  private static void add(Map<Integer, List<Stamp>> cells, Stamp stamp) {
    List<Stamp> cell = cells.computeIfAbsent(stamp.cell(), first -> new ArrayList<>());
    cell.add(stamp);
    cell.sort(Stamp.BEST_FIRST);
    if (cell.size() > PER_CELL) {
      cell.remove(PER_CELL);
    }
  }

  private void search(int y) throws IOException {
    float[] pixels = reference.pixels(y);
    float[] sky = reference.sky(y, 0, pixels.length);
    float least = LEAST_HEIGHT_RMS * reference.globalRms();
    for (int x = Stamp.OUTER_RADIUS; x < pixels.length - Stamp.OUTER_RADIUS; x++) {
      float height = pixels[x] - sky[x];
      if (height > least && isHighest(x, y, 1) && offer(x, y, height)) {
        sky = reference.sky(y, 0, pixels.length);
      }
    }
  }

  private boolean offer(int x, int y, float height) throws IOException {
    int cell =
        (int) ((long) y * CELLS / bounds.height() * CELLS + (long) x * CELLS / bounds.width());
    List<Stamp> rivals = cells.getOrDefault(cell, List.of());
    boolean good =
        (rivals.size() < PER_CELL || height > rivals.get(PER_CELL - 1).height())
            && isHighest(x, y, Stamp.RADIUS)
            && isWhole(science, x, y)
            && isWhole(reference, x, y);
    if (good) {
      add(cells, new Stamp(cell, x, y, height, cut(science, x, y), cut(reference, x, y)));
    }
    return good;
  }

  private boolean isHighest(int x, int y, int radius) throws IOException {
    return Peaks.isExtreme(reference::pixels, bounds, x, y, radius, 1);
  }

  private static boolean isWhole(SkyNoise image, int x, int y) throws IOException {
    Window outer = Peaks.around(x, y, Stamp.OUTER_RADIUS, image.bounds());
    return !Peaks.hasMissing(image::pixels, outer);
  }

  private static Stamp.Cut cut(SkyNoise image, int x, int y) throws IOException {
    float[] pixels = new float[Stamp.OUTER_SIDE * Stamp.OUTER_SIDE];
    for (int row = 0; row < Stamp.OUTER_SIDE; row++) {
      float[] values = image.pixels(y - Stamp.OUTER_RADIUS + row);
      System.arraycopy(
          values, x - Stamp.OUTER_RADIUS, pixels, row * Stamp.OUTER_SIDE, Stamp.OUTER_SIDE);
    }
    float[] variance = new float[Stamp.SIDE * Stamp.SIDE];
    int left = x - Stamp.RADIUS;
    for (int row = 0; row < Stamp.SIDE; row++) {
      float[] values = image.variance(y - Stamp.RADIUS + row, left, left + Stamp.SIDE);
      System.arraycopy(values, left, variance, row * Stamp.SIDE, Stamp.SIDE);
    }
    return new Stamp.Cut(pixels, variance, image.sky(y, x, x + 1)[x]);
  }
}
