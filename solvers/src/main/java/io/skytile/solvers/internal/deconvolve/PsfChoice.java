package io.skytile.solvers.internal.deconvolve;

import io.skytile.formats.BadInputException;
import io.skytile.solvers.internal.deconvolve.StampStack.Reader;
import io.skytile.solvers.internal.deconvolve.StampStack.Reads;
import io.skytile.solvers.internal.stamps.Catalog;
import io.skytile.solvers.internal.stamps.Catalog.Row;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Which PSF each stamp takes.
 *
 * @param nearest for a grid, the index of each stamp's PSF; otherwise empty
 */
record PsfChoice(int psfCount, int[] nearest) implements Serializable {
  /** The floats of shared PSFs that a task keeps, so as not to read them for every stamp. */
  private static final int CACHED_FLOATS = 1 << 21;

  /**
   * One for all or one each if the counts say so and no positions are named; otherwise the nearest.
   * Positions that are not named come from the tables in the two files.
   */
  static PsfChoice of(
      Configuration conf,
      StampStack stamps,
      StampStack psfs,
      @Nullable Path stampPositions,
      @Nullable Path psfPositions)
      throws IOException {
    requireFit(stamps, psfs);
    boolean named = stampPositions != null || psfPositions != null;
    if (!named && (psfs.count() == 1 || psfs.count() == stamps.count())) {
      return new PsfChoice(psfs.count(), new int[0]);
    }
    Optional<Catalog> grid = positions(conf, psfs, psfPositions);
    if (grid.isEmpty()) {
      throw named ? noPositions(psfs, "--psf-positions") : countsDiffer(stamps, psfs);
    }
    Catalog places =
        positions(conf, stamps, stampPositions)
            .orElseThrow(() -> noPositions(stamps, "--positions"));
    return new PsfChoice(psfs.count(), nearest(places, grid.get()));
  }

  private static void requireFit(StampStack stamps, StampStack psfs) throws BadInputException {
    if (psfs.shape().width() > stamps.shape().width()
        || psfs.shape().height() > stamps.shape().height()) {
      throw new BadInputException(
          psfs.name(),
          "its PSFs (%s) are larger than the stamps (%s), from stamp 0 on".formatted(psfs, stamps),
          "Crop the PSFs, or cut larger stamps.");
    }
  }

  private static BadInputException countsDiffer(StampStack stamps, StampStack psfs) {
    String unmatched =
        psfs.count() < stamps.count()
            ? "stamp " + psfs.count() + " (counting from 0) has no PSF"
            : "PSF " + stamps.count() + " (counting from 0) has no stamp";
    return new BadInputException(
        psfs.name(),
        "it holds %d PSFs for %d stamps, so %s".formatted(psfs.count(), stamps.count(), unmatched),
        "Give one PSF, one for each stamp, or a grid with --psf-positions.");
  }

  private static BadInputException noPositions(StampStack stack, String option) {
    return new BadInputException(
        stack.name(),
        "it has no table of positions, which a grid of PSFs needs",
        "Name one with " + option + ".");
  }

  private static Optional<Catalog> positions(
      Configuration conf, StampStack stack, @Nullable Path named) throws IOException {
    Optional<Catalog> found =
        named == null
            ? Catalog.within(stack.path(), conf)
            : Optional.of(Catalog.read(named, conf, Catalog.Columns.GUESSED));
    if (found.isPresent() && found.get().rows().size() != stack.count()) {
      throw new BadInputException(
          found.get().name(),
          "it has %d positions for the %d planes of %s"
              .formatted(found.get().rows().size(), stack.count(), stack.name()),
          "Give one row for each plane, in their order.");
    }
    return found;
  }

  /**
   * Pixels of different frames are not comparable, so a frame with PSFs of its own keeps to them.
   */
  private static int[] nearest(Catalog places, Catalog grid) throws BadInputException {
    boolean pixels = places.hasPixels() && grid.hasPixels();
    if (!pixels && !(places.hasSky() && grid.hasSky())) {
      throw new BadInputException(
          grid.name(),
          "of it and "
              + places.name()
              + ", one has only pixel positions and one only sky positions",
          "Give both the same kind.");
    }
    List<Node> all = new ArrayList<>();
    Map<String, List<Node>> byFrame = new HashMap<>();
    for (Row row : grid.rows()) {
      Node node = new Node(all.size(), point(grid, row, pixels));
      all.add(node);
      byFrame.computeIfAbsent(row.frame(), frame -> new ArrayList<>()).add(node);
    }
    int[] nearest = new int[places.rows().size()];
    for (int stamp = 0; stamp < nearest.length; stamp++) {
      Row row = places.rows().get(stamp);
      nearest[stamp] = closest(byFrame.getOrDefault(row.frame(), all), point(places, row, pixels));
    }
    return nearest;
  }

  private record Node(int psf, double[] point) {}

  private static double[] point(Catalog table, Row row, boolean pixels) throws BadInputException {
    double[] point = pixels ? new double[] {row.x(), row.y(), 0} : row.direction();
    if (!Double.isFinite(point[0] + point[1] + point[2])) {
      throw new BadInputException(
          table.name(), "row " + row.number() + " has no position", "Fill it in.");
    }
    return point;
  }

  private static int closest(List<Node> nodes, double[] point) {
    int best = nodes.get(0).psf();
    double least = Double.POSITIVE_INFINITY;
    for (Node node : nodes) {
      double squared = 0;
      for (int axis = 0; axis < point.length; axis++) {
        squared += (node.point()[axis] - point[axis]) * (node.point()[axis] - point[axis]);
      }
      if (squared < least) {
        least = squared;
        best = node.psf();
      }
    }
    return best;
  }

  boolean isOneEach() {
    return psfCount > 1 && nearest.length == 0;
  }

  int psfOf(int stamp) {
    return nearest.length > 0 ? nearest[stamp] : psfCount > 1 ? stamp : 0;
  }

  /** Reads the PSFs of a run of stamps. */
  Reads byStamp(Reader psfs, int pixels) {
    if (isOneEach()) {
      return psfs::read;
    }
    Map<Integer, float[]> cache = new HashMap<>();
    return (first, count, out) -> {
      for (int i = 0; i < count; i++) {
        int index = psfOf(first + i);
        float[] psf = cache.get(index);
        if (psf == null) {
          psf = new float[pixels];
          psfs.read(index, 1, psf);
          if ((long) cache.size() * pixels > CACHED_FLOATS) {
            cache.clear();
          }
          cache.put(index, psf);
        }
        System.arraycopy(psf, 0, out, i * pixels, pixels);
      }
    };
  }

  @Override
  public String toString() {
    if (nearest.length > 0) {
      return "the nearest of " + psfCount + " PSFs";
    }
    return psfCount == 1 ? "one PSF" : "a PSF each";
  }
}
