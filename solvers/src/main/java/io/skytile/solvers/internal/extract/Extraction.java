package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.background.Cells;
import io.skytile.solvers.internal.background.MeshSettings;
import io.skytile.solvers.internal.background.SkyModel;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * The passes that turn one image into a catalogue. Between them, only mesh cells, seam fragments
 * and object summaries are gathered, and the result does not depend on regions or tiles.
 */
public final class Extraction {
  /** Takes the measurements of one region; the regions' rows follow each other in the catalogue. */
  interface Sink<R> extends Serializable {
    R accept(int firstNumber, List<Measurement> rows) throws IOException;
  }

  private record Batch(int firstNumber, List<Detection> objects) implements Serializable {}

  private static final Comparator<Detection> CATALOGUE_ORDER =
      Comparator.comparingLong(Detection::lastPixel);

  private Extraction() {}

  /** Returns what the sink made of each region. */
  static <R> List<R> run(Regions regions, ExtractSettings settings, double saturation, Sink<R> sink)
      throws IOException {
    SkyModel sky = sky(regions, settings.mesh());
    List<Detection> objects = detect(regions, settings, sky);
    for (int round = 0; round < settings.refinements(); round++) {
      sky = maskedSky(regions, settings, objects);
      objects = detect(regions, settings, sky);
    }

    List<Batch> batches = new ArrayList<>();
    int number = 1;
    for (List<Detection> owned : byOwner(regions, objects, Detection::lastRow)) {
      batches.add(new Batch(number, owned));
      number += owned.size();
    }
    SkyModel finalSky = sky;
    return regions.map(
        batches,
        (region, batch) ->
            sink.accept(
                batch.firstNumber(),
                region.measure(finalSky, settings, saturation, batch.objects())));
  }

  /** The background alone. */
  static SkyModel sky(Regions regions, MeshSettings mesh) throws IOException {
    return model(regions, mesh, regions.mapAll(mesh, (region, same) -> region.cells(same, null)));
  }

  /** The cleaned objects of an image in memory. */
  public static List<Detection> detect(Residuals image, DetectionSettings settings)
      throws IOException {
    TileDetector detector = new TileDetector(image, settings, new DetectedPixels());
    Findings findings = new Findings();
    detector.detect(image.bounds(), findings);
    for (Runs oversized : Seams.join(findings.fragments, settings.minArea())) {
      detector.revisit(oversized, findings.objects);
    }
    return cleaned(findings.objects, settings);
  }

  private static List<Detection> detect(Regions regions, ExtractSettings settings, SkyModel sky)
      throws IOException {
    List<Detection> objects = new ArrayList<>();
    Runs fragments = new Runs();
    for (Findings findings : regions.mapAll(settings, (region, same) -> region.label(sky, same))) {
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
    return Cleaner.clean(objects, settings.cleanBeta());
  }

  private static SkyModel maskedSky(
      Regions regions, ExtractSettings settings, List<Detection> objects) throws IOException {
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

  private static SkyModel model(Regions regions, MeshSettings mesh, List<List<Cells>> byRegion) {
    List<Cells> cells = new ArrayList<>();
    byRegion.forEach(cells::addAll);
    return new SkyModel(regions.image(), mesh, cells);
  }

  private static <T> List<List<T>> byOwner(Regions regions, List<T> items, ToIntFunction<T> row) {
    int[] tops = tops(regions);
    List<List<T>> owned = emptyLists(tops.length);
    for (T item : items) {
      owned.get(owner(tops, row.applyAsInt(item))).add(item);
    }
    return owned;
  }

  private static int[] tops(Regions regions) {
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
