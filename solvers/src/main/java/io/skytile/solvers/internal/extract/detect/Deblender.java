package io.skytile.solvers.internal.extract.detect;

import io.skytile.solvers.internal.extract.detect.CoreFinder.Core;
import io.skytile.tiling.Window;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a connected component into one object, or into one for each of its cores. */
final class Deblender {
  private final DetectedPixels pixels;
  private final ShapeMeter meter;
  private final CoreFinder finder;
  private final CleanMargin margin;
  private final boolean keepsSegments;
  private final Runs shares = new Runs();
  private final Runs objects = new Runs();
  private int[] owners = new int[64];
  private boolean[] inCore = new boolean[0];

  Deblender(
      Window image, DetectedPixels pixels, DetectionSettings settings, boolean keepsSegments) {
    this.keepsSegments = keepsSegments;
    this.pixels = pixels;
    this.meter = new ShapeMeter(image, pixels);
    this.finder = new CoreFinder(pixels, meter, settings);
    this.margin = new CleanMargin(settings.minArea());
  }

  /** Adds the objects of the component whose runs are [from, to). */
  void deblend(Runs runs, int from, int to, List<Detection> found) {
    float threshold = pixels.threshold(runs, from, to);
    long lastPixel = runs.lastPixel(to - 1);
    Shape whole = meter.measure(runs, from, to, threshold, null);
    List<Core> cores = finder.find(runs, from, to, whole);
    if (cores.isEmpty()) {
      found.add(
          new Detection(
              whole,
              lastPixel,
              margin.of(runs, from, to, pixels, whole),
              0,
              segment(runs, from, to)));
      return;
    }
    shares.truncate(0);
    giveCoresTheirPixels(cores);
    shareTheRest(runs, from, to, new CoreProfiles(cores, threshold));
    objects.truncate(0);
    int[] starts = new int[cores.size() + 2];
    Labeller.sortByLabel(shares, owners, cores.size(), objects, starts);
    for (int i = 0; i < cores.size(); i++) {
      Shape shape =
          meter.measure(objects, starts[i], starts[i + 1], threshold, cores.get(i).shape());
      float cleanMargin = margin.of(objects, starts[i], starts[i + 1], pixels, shape);
      found.add(
          new Detection(
              shape,
              lastPixel,
              cleanMargin,
              Flags.DEBLENDED,
              segment(objects, starts[i], starts[i + 1])));
    }
  }

  @Nullable Segment segment(Runs runs, int from, int to) {
    return keepsSegments ? Segment.of(runs, from, to) : null;
  }

  private void giveCoresTheirPixels(List<Core> cores) {
    if (inCore.length < pixels.size()) {
      inCore = new boolean[pixels.filtered.length];
    }
    Runs runs = finder.coreRuns();
    for (int owner = 0; owner < cores.size(); owner++) {
      for (int run = cores.get(owner).from(); run < cores.get(owner).to(); run++) {
        addShare(runs.y(run), runs.left(run), runs.right(run), runs.offset(run), owner);
        Arrays.fill(inCore, runs.offset(run), runs.endOffset(run), true);
      }
    }
  }

  /** Leaves {@link #inCore} all false again. */
  private void shareTheRest(Runs runs, int from, int to, CoreProfiles profiles) {
    for (int run = from; run < to; run++) {
      int y = runs.y(run);
      int shift = runs.offset(run) - runs.left(run);
      int start = runs.left(run);
      int current = -1;
      for (int x = start; x <= runs.right(run); x++) {
        int owner = -1;
        if (x < runs.right(run)) {
          owner = inCore[x + shift] ? -1 : profiles.owner(x, y);
          inCore[x + shift] = false;
        }
        if (owner != current) {
          if (current >= 0) {
            addShare(y, start, x, start + shift, current);
          }
          start = x;
          current = owner;
        }
      }
    }
  }

  private void addShare(int y, int left, int right, int offset, int owner) {
    if (shares.size() == owners.length) {
      owners = Arrays.copyOf(owners, 2 * owners.length);
    }
    owners[shares.size()] = owner;
    shares.add(y, left, right, offset);
  }
}
