package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.detect.Cleaner;
import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.DetectedPixels;
import io.skytile.solvers.internal.extract.detect.Detection;
import io.skytile.solvers.internal.extract.detect.DetectionSettings;
import io.skytile.solvers.internal.extract.detect.EllipseMask;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.Runs;
import io.skytile.solvers.internal.extract.detect.Seams;
import io.skytile.solvers.internal.extract.detect.SegmentMap;
import io.skytile.solvers.internal.extract.detect.TileDetections;
import io.skytile.solvers.internal.extract.detect.TileDetector;
import io.skytile.solvers.internal.extract.measure.Camera;
import io.skytile.solvers.internal.extract.measure.MeasurePlan;
import io.skytile.solvers.internal.extract.measure.Measurement;
import io.skytile.solvers.internal.extract.measure.Neighbours;
import io.skytile.solvers.internal.ops.background.Cells;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * The passes that turn one image into a catalogue. Between them, only mesh cells, seam fragments
 * and object summaries are gathered, and the result does not depend on regions or tiles.
 */
public final class Extraction {
  /**
   * What one region is to measure. The regions' objects follow each other in the catalogue.
   *
   * @param detectionSky that of the image on which the objects were found
   * @param parents for each object, the first number in its blend
   * @param total the objects of the whole image
   * @param segments of the region's rows and its objects' surroundings, if the settings need them
   */
  record Share(
      SkyModel sky,
      SkyModel detectionSky,
      int total,
      int firstNumber,
      List<Detection> objects,
      int[] parents,
      SegmentMap segments)
      implements Serializable {
    Share part(int from, int to) {
      return new Share(
          sky,
          detectionSky,
          total,
          firstNumber + from,
          objects.subList(from, to),
          Arrays.copyOfRange(parents, from, to),
          segments);
    }

    /** Some objects, over another sky. They lose their numbers, so neighbours cannot be masked. */
    Share only(Predicate<Detection> wanted, SkyModel other) {
      List<Detection> some = objects.stream().filter(wanted).toList();
      return new Share(
          other, other, total, firstNumber, some, Extraction.parents(some, firstNumber), segments);
    }
  }

  private static final Comparator<Detection> CATALOGUE_ORDER =
      Comparator.comparingLong(Detection::lastPixel);

  private Extraction() {}

  /** Finds the sky and the objects, and gives each region its share of the measuring. */
  static List<Share> shares(FramePasses regions, ExtractSettings settings) throws IOException {
    ExtractSettings finding = settings.forDetection();
    FramePasses searched = regions.onDetectionImage();
    SkyModel detectionSky = sky(searched, finding.mesh());
    List<Detection> objects = detect(searched, finding, detectionSky);
    List<Detection> masked = List.of();
    for (int round = 0; round < settings.refinements(); round++) {
      masked = objects;
      detectionSky = maskedSky(searched, finding, masked);
      objects = detect(searched, finding, detectionSky);
    }
    SkyModel sky =
        settings.maps().detection() == null ? detectionSky : maskedSky(regions, settings, masked);

    List<Share> shares = new ArrayList<>();
    List<Window> rows = regions.rows();
    int number = 1;
    for (List<Detection> owned : byOwner(regions, objects, Detection::lastRow)) {
      SegmentMap segments =
          settings.needsSegments()
              ? segments(objects, owned, rows.get(shares.size()), settings, regions.image())
              : SegmentMap.EMPTY;
      shares.add(
          new Share(
              sky, detectionSky, objects.size(), number, owned, parents(owned, number), segments));
      number += owned.size();
    }
    return shares;
  }

  /** The objects of a blend follow each other, and one region has them all. */
  private static int[] parents(List<Detection> objects, int firstNumber) {
    int[] parents = new int[objects.size()];
    for (int i = 0; i < parents.length; i++) {
      boolean sibling = i > 0 && objects.get(i).lastPixel() == objects.get(i - 1).lastPixel();
      parents[i] = sibling ? parents[i - 1] : firstNumber + i;
    }
    return parents;
  }

  /** All of an image's rows at once. */
  static List<Measurement> measure(FramePasses regions, ExtractSettings settings, Camera camera)
      throws IOException {
    List<Measurement> rows = new ArrayList<>();
    regions
        .map(shares(regions, settings), (region, share) -> region.measure(share, settings, camera))
        .forEach(rows::addAll);
    return rows;
  }

  private static SegmentMap segments(
      List<Detection> all,
      List<Detection> owned,
      Window rows,
      ExtractSettings settings,
      Window image) {
    int top = rows.y();
    int bottom = rows.bottom();
    MeasurePlan plan = settings.measurePlan();
    for (Detection object : owned) {
      Window zone = Neighbours.zone(object.shape(), plan, image);
      top = Math.min(top, zone.y());
      bottom = Math.max(bottom, zone.bottom());
    }
    return new SegmentMap(all, top, bottom);
  }

  /** The background alone. */
  static SkyModel sky(FramePasses regions, MeshSettings mesh) throws IOException {
    return model(regions, mesh, regions.mapAll(mesh, (region, same) -> region.cells(same, null)));
  }

  /** The cleaned objects of an image in memory. */
  public static List<Detection> detect(Residuals image, DetectionSettings settings)
      throws IOException {
    TileDetector detector = new TileDetector(image, settings, new DetectedPixels(), false);
    TileDetections findings = new TileDetections();
    detector.detect(image.bounds(), findings);
    for (Runs oversized : Seams.join(findings.fragments, settings.minArea())) {
      detector.revisit(oversized, findings.objects);
    }
    return cleaned(findings.objects, settings);
  }

  private static List<Detection> detect(FramePasses regions, ExtractSettings settings, SkyModel sky)
      throws IOException {
    List<Detection> objects = new ArrayList<>();
    Runs fragments = new Runs();
    for (TileDetections findings :
        regions.mapAll(settings, (region, same) -> region.label(sky, same))) {
      objects.addAll(findings.objects);
      fragments.addAll(findings.fragments, 0, findings.fragments.size());
    }
    if (fragments.size() > 0) {
      List<Runs> joined = Seams.join(fragments, settings.detection().minArea());
      regions
          .map(
              byOwner(regions, joined, runs -> runs.y(runs.size() - 1)),
              (region, owned) -> region.revisit(sky, settings, owned))
          .forEach(objects::addAll);
    }
    return cleaned(objects, settings.detection());
  }

  /** The sort is stable, so the objects of one component keep the order of their cores. */
  private static List<Detection> cleaned(List<Detection> objects, DetectionSettings settings) {
    objects.sort(CATALOGUE_ORDER);
    return Cleaner.clean(objects, settings);
  }

  static SkyModel maskedSky(FramePasses regions, ExtractSettings settings, List<Detection> objects)
      throws IOException {
    MeshSettings mesh = settings.mesh();
    double scale = settings.maskScale();
    int[] tops = tops(regions);
    List<List<Conic>> masks = emptyLists(tops.length);
    for (Detection object : objects) {
      Conic conic = object.shape().conic();
      Window box = conic.box(scale, regions.image());
      if (box != null) {
        // A cell reaches below the region that owns it.
        int first = owner(tops, Math.max(0, box.y() - mesh.cell().height()));
        for (int region = first; region <= owner(tops, box.bottom() - 1); region++) {
          masks.get(region).add(conic);
        }
      }
    }
    return model(
        regions,
        mesh,
        regions.map(masks, (region, mask) -> region.cells(mesh, new EllipseMask(mask, scale))));
  }

  private static SkyModel model(
      FramePasses regions, MeshSettings mesh, List<List<Cells>> byRegion) {
    List<Cells> cells = new ArrayList<>();
    byRegion.forEach(cells::addAll);
    return new SkyModel(regions.image(), mesh, cells);
  }

  private static <T> List<List<T>> byOwner(
      FramePasses regions, List<T> items, ToIntFunction<T> row) {
    int[] tops = tops(regions);
    List<List<T>> owned = emptyLists(tops.length);
    for (T item : items) {
      owned.get(owner(tops, row.applyAsInt(item))).add(item);
    }
    return owned;
  }

  private static int[] tops(FramePasses regions) {
    return regions.rows().stream().mapToInt(Window::y).toArray();
  }

  private static int owner(int[] tops, int row) {
    int found = Arrays.binarySearch(tops, row);
    return found >= 0 ? found : -found - 2;
  }

  private static <T> List<List<T>> emptyLists(int count) {
    List<List<T>> lists = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      lists.add(new ArrayList<>());
    }
    return lists;
  }
}
