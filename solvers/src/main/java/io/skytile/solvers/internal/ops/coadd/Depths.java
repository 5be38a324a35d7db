package io.skytile.solvers.internal.ops.coadd;

import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.ops.Gathering;
import io.skytile.solvers.internal.plot.Pictures;
import io.skytile.tiling.Window;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** How many inputs lie over each point of a coarse lattice on the output. */
final class Depths implements Gathering.Coverage {
  private static final int SIDE = 400;
  private static final int KEY_STEPS = 8;

  /** From one input to the most: dark blue, through green, to yellow. */
  private static final int[][] RAMP = {{60, 40, 130}, {35, 145, 140}, {250, 230, 35}};

  private static final int EMPTY = 0xEEEEEE;

  private final List<Layer> layers;
  private final double step;
  private final int columns;
  private final int rows;
  private final int[] depths;
  private int deepest;

  Depths(Window output, List<Layer> layers) {
    this.layers = layers;
    step = (double) Math.max(output.width(), output.height()) / SIDE;
    columns = Math.max(1, (int) Math.round(output.width() / step));
    rows = Math.max(1, (int) Math.round(output.height() / step));
    depths = new int[columns * rows];
    for (Layer layer : layers) {
      Window reach = layer.overlay().footprint();
      for (int row = (int) (reach.y() / step); row < Math.min(rows, reach.bottom() / step); row++) {
        int[] ends = ends(layer, row);
        for (int pair = 0; pair < ends.length; pair += 2) {
          for (int column = ends[pair]; column < ends[pair + 1]; column++) {
            depths[row * columns + column]++;
          }
        }
      }
    }
    for (int i = 0; i < depths.length; i++) {
      deepest = depths[i] > depths[deepest] ? i : deepest;
    }
  }

  /** The columns at which a layer starts and ends along a row of the lattice, in pairs. */
  private int[] ends(Layer layer, int row) {
    double[] crossings = layer.overlay().outline().crossings((row + 0.5) * step - 0.5);
    int[] ends = new int[crossings.length];
    for (int i = 0; i < ends.length; i++) {
      ends[i] = (int) Math.max(0, Math.min(columns, Math.ceil((crossings[i] + 0.5) / step - 0.5)));
    }
    return ends;
  }

  /** The layers at the point where most overlap. */
  List<Layer> atDeepest() {
    List<Layer> found = new ArrayList<>();
    for (Layer layer : layers) {
      int[] ends = ends(layer, deepest / columns);
      if (Arrays.stream(ends).filter(end -> end <= deepest % columns).count() % 2 == 1) {
        found.add(layer);
      }
    }
    return found.isEmpty() ? layers.subList(0, 1) : found;
  }

  @Override
  public byte[] png() throws IOException {
    int most = Math.max(1, depths[deepest]);
    boolean firstRowBelow = layers.get(0).overlay().isOnSky();
    BufferedImage map = Pictures.blank(columns, rows);
    for (int i = 0; i < depths.length; i++) {
      int row = firstRowBelow ? rows - 1 - i / columns : i / columns;
      map.setRGB(i % columns, row, colour(depths[i], most));
    }
    SortedMap<Integer, Integer> key = new TreeMap<>();
    for (int entry = 0; entry <= KEY_STEPS; entry++) {
      int depth = (int) Math.round((double) most * entry / KEY_STEPS);
      key.put(depth, colour(depth, most));
    }
    String title = "Coverage by " + Listing.counted(layers.size(), "image");
    return Pictures.png(
        Pictures.sideBySide(Pictures.panel(title, map), Pictures.key("Depth", key)));
  }

  private static int colour(int depth, int most) {
    if (depth == 0) {
      return EMPTY;
    }
    double place = (RAMP.length - 1) * (depth - 1.0) / Math.max(1, most - 1);
    int low = Math.min(RAMP.length - 2, (int) place);
    int rgb = 0;
    for (int channel = 0; channel < 3; channel++) {
      double rise = RAMP[low + 1][channel] - RAMP[low][channel];
      rgb = rgb << 8 | (int) (RAMP[low][channel] + rise * (place - low));
    }
    return rgb;
  }
}
