package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.extract.Extraction.Share;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.detect.DetectedPixels;
import io.skytile.solvers.internal.extract.detect.Detection;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.Runs;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.solvers.internal.extract.detect.TileDetections;
import io.skytile.solvers.internal.extract.detect.TileDetector;
import io.skytile.solvers.internal.extract.measure.Camera;
import io.skytile.solvers.internal.extract.measure.ImageFlags;
import io.skytile.solvers.internal.extract.measure.Measurement;
import io.skytile.solvers.internal.extract.measure.Photometer;
import io.skytile.solvers.internal.ops.background.CellEstimator;
import io.skytile.solvers.internal.ops.background.Cells;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The steps of an extraction that touch pixels, for one region of an image, tile by tile. */
final class RegionWork {
  /** A frame of up to this many pixels is one tile unless the user says otherwise. */
  static final int ONE_PASS_PIXELS = 20_000_000;

  /** Most apertures end within this distance of their tile; the others are read apart. */
  private static final int PHOTOMETRY_HALO = 32;

  /** The large arrays, which one thread reuses from frame to frame. */
  static final class Workspace {
    private final PixelCache.Buffers buffers = new PixelCache.Buffers();
    private final DetectedPixels detected = new DetectedPixels();
    private @Nullable Workspace second;
  }

  private final PixelCache pixels;
  private final ImageFlags.@Nullable Source flagImage;
  private final Window rows;
  private final TileGrid tiles;
  private final Workspace workspace;
  private @Nullable RegionWork detection;
  private @Nullable SkyModel model;
  private @Nullable Residuals residuals;

  RegionWork(
      Window image,
      PixelCache.Source source,
      ImageFlags.@Nullable Source flagImage,
      Window rows,
      @Nullable TileSize tile,
      Workspace workspace) {
    this.pixels = new PixelCache(image, source, workspace.buffers);
    this.flagImage = flagImage;
    this.rows = rows;
    this.workspace = workspace;
    TileSize standard =
        image.area() <= ONE_PASS_PIXELS
            ? new TileSize(image.width(), image.height())
            : TileGrid.defaultSize(image.width(), 1);
    this.tiles =
        new TileGrid(image, rows, tile == null ? standard : tile, PHOTOMETRY_HALO, PHOTOMETRY_HALO);
  }

  /** The work on a whole image in memory, whose first pixel is (0, 0). */
  static RegionWork of(Raster image, @Nullable TileSize tile, Workspace workspace) {
    return new RegionWork(
        image.window(), PixelCache.Source.of(image), null, image.window(), tile, workspace);
  }

  /** From now on, objects are found on another image of the same size. */
  void detectOn(PixelCache.Source source, @Nullable TileSize tile) {
    workspace.second = workspace.second == null ? new Workspace() : workspace.second;
    detection = new RegionWork(image(), source, null, rows, tile, workspace.second);
  }

  /** The work on the image where objects are found. */
  RegionWork detection() {
    return detection == null ? this : detection;
  }

  Window image() {
    return pixels.bounds();
  }

  PixelCache pixels() {
    return pixels;
  }

  TileGrid tiles() {
    return tiles;
  }

  Window rows() {
    return rows;
  }

  /** The mesh cells that start in this region. */
  List<Cells> cells(MeshSettings mesh, CellEstimator.@Nullable Exclusion exclusion)
      throws IOException {
    return new CellEstimator(mesh).estimate(pixels, tiles, exclusion);
  }

  TileDetections label(SkyModel sky, ExtractSettings settings) throws IOException {
    TileDetector detector = detector(sky, settings);
    TileDetections findings = new TileDetections();
    for (Tile tile : tiles) {
      detector.detect(tile.core(), findings);
    }
    return findings;
  }

  /** The objects of joined components that end in this region. */
  List<Detection> revisit(SkyModel sky, ExtractSettings settings, List<Runs> components)
      throws IOException {
    TileDetector detector = detector(sky, settings);
    List<Detection> found = new ArrayList<>();
    for (Runs component : components) {
      detector.revisit(component, found);
    }
    return found;
  }

  /** One measurement for each object, in the same order. */
  List<Measurement> measure(Share share, ExtractSettings settings, Camera camera)
      throws IOException {
    List<Detection> objects = share.objects();
    long[] byTile = new long[objects.size()];
    for (int i = 0; i < byTile.length; i++) {
      Shape shape = objects.get(i).shape();
      int row = Math.max(rows.y(), Math.min(rows.bottom() - 1, shape.peakY()));
      byTile[i] = (long) tiles.indexAt(shape.peakX(), row) << Integer.SIZE | i;
    }
    Arrays.sort(byTile);
    Photometer photometer =
        new Photometer(
            residuals(share.sky(), settings),
            detection().residuals(share.detectionSky(), settings.forDetection()),
            settings.measurePlan(),
            camera,
            share.segments(),
            flagImage);
    int[] parents = share.parents();
    Measurement[] measured = new Measurement[byTile.length];
    for (long key : byTile) {
      Window around = tiles.get((int) (key >> Integer.SIZE)).padded();
      pixels.hold(around);
      detection().pixels.hold(around);
      int index = (int) key;
      measured[index] =
          photometer.measure(objects.get(index), share.firstNumber() + index, parents[index]);
    }
    return Arrays.asList(measured);
  }

  CheckPainter painter(Share share, ExtractSettings settings) {
    Residuals withNoise = Residuals.of(pixels, share.sky(), true, settings.maps().weights());
    return new CheckPainter(residuals(share.sky(), settings), withNoise, share.segments());
  }

  private TileDetector detector(SkyModel sky, ExtractSettings settings) {
    return new TileDetector(
        residuals(sky, settings),
        settings.detection(),
        workspace.detected,
        settings.needsSegments());
  }

  /** Kept from step to step, with the spline rows that it has solved. */
  private Residuals residuals(SkyModel sky, ExtractSettings settings) {
    if (residuals == null || model != sky) {
      model = sky;
      residuals = Residuals.of(pixels, sky, settings.localNoise(), settings.maps().weights());
    }
    return residuals;
  }
}
