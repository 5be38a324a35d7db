package io.skytile.solvers.internal.ops.coadd;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.solvers.internal.ops.Gathering;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.solvers.internal.ops.warp.Grid;
import io.skytile.solvers.internal.ops.warp.GridRequest;
import io.skytile.solvers.internal.ops.warp.Kernel;
import io.skytile.solvers.internal.ops.warp.ResultSamples;
import io.skytile.solvers.internal.ops.warp.SkyGrid;
import io.skytile.solvers.internal.ops.warp.ValueRange;
import io.skytile.solvers.internal.ops.warp.Warp;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Joins map scenes into one image. Their values stay as they are.
 *
 * @param kernel null for the nearest pixel
 * @param needsRange whether the survey must find a value that is free for missing pixels
 */
public record Mosaic(
    GridRequest request,
    @Nullable Kernel kernel,
    Combine combine,
    OutputType type,
    boolean needsRange)
    implements Gathering<ValueRange> {
  private record Placed(
      Grid grid, List<Layer> layers, ResultSamples samples, Set<String> warnings) {}

  public Mosaic(GridRequest request, @Nullable Kernel kernel, Combine combine, OutputType type) {
    this(request, kernel, combine, type, false);
  }

  @Override
  public Mosaic checked(List<ImageInfo> images) throws BadInputException {
    return new Mosaic(request, kernel, combine, type, place(images).samples().needsRange());
  }

  @Override
  public int surveyPasses() {
    return needsRange ? 1 : 0;
  }

  @Override
  public ValueRange survey(Survey image) throws IOException {
    return needsRange ? ValueRange.of(image) : ValueRange.UNKNOWN;
  }

  private Placed place(List<ImageInfo> images) throws BadInputException {
    List<Grid> grids = new ArrayList<>();
    for (ImageInfo image : images) {
      grids.add(Grid.of(image));
      if (grids.get(grids.size() - 1) instanceof SkyGrid) {
        throw new BadInputException(
            image.file(),
            "it lies on the sky, and a mosaic is of maps",
            "Give sky frames to \"coadd\".");
      }
    }
    Set<String> warnings = new LinkedHashSet<>();
    Grid grid = request.layOut(images, grids);
    List<Layer> layers = Layer.over(grid, images, grids, kernel, warnings);
    List<ImageInfo> used = layers.stream().map(layer -> images.get(layer.input())).toList();
    ImageInfo.requireSameBands(used);
    boolean keepsValues =
        combine.picks() && layers.stream().allMatch(layer -> layer.overlay().keepsValues());
    Metadata first = used.get(0).metadata();
    for (ImageInfo image : used) {
      Warp.requireNoMixedPalette(image, keepsValues);
      if (!image.metadata().colour().palette().equals(first.colour().palette())) {
        throw new BadInputException(
            image.file(),
            "its palette is not that of " + used.get(0).file(),
            "Give the scenes one palette.");
      }
      requireSameUnit(image, used.get(0));
    }
    boolean covered = keepsValues && covers(layers, grid.bounds());
    return new Placed(grid, layers, new ResultSamples(used, type, keepsValues, covered), warnings);
  }

  private static void requireSameUnit(ImageInfo image, ImageInfo first) throws BadInputException {
    String unit = image.metadata().unit();
    String other = first.metadata().unit();
    if (!unit.isEmpty() && !other.isEmpty() && !unit.equalsIgnoreCase(other)) {
      throw new BadInputException(
          image.file(),
          "its unit is " + unit + ", and that of " + first.file() + " is " + other,
          "Bring them to one unit with \"skytile calc\".");
    }
  }

  /** Whether scenes on the output's own pixels leave no gap. A gap starts at an edge of one. */
  private static boolean covers(List<Layer> layers, Window output) {
    List<Window> scenes =
        layers.stream()
            .filter(layer -> layer.overlay().copy() != null)
            .map(layer -> layer.overlay().footprint())
            .sorted(Comparator.comparingInt(Window::x))
            .toList();
    return IntStream.concat(IntStream.of(0), scenes.stream().mapToInt(Window::bottom))
        .filter(row -> row < output.height())
        .distinct()
        .allMatch(
            row -> {
              int reached = 0;
              for (Window scene : scenes) {
                reached = scene.contains(reached, row) ? scene.right() : reached;
              }
              return reached == output.width();
            });
  }

  @Override
  public Layout layOut(List<ImageInfo> images, List<ValueRange> ranges) throws BadInputException {
    Placed placed = place(images);
    ResultSamples samples = placed.samples();
    Metadata metadata = samples.inputs().get(0).metadata();
    Map<String, String> shared = new LinkedHashMap<>(metadata.items());
    samples
        .inputs()
        .forEach(image -> shared.entrySet().retainAll(image.metadata().items().entrySet()));
    ImageInfo info =
        samples.describe(placed.grid(), metadata.withItems(shared), ValueRange.joined(ranges));
    placed.warnings().addAll(samples.warnings(info.encoding()));
    return new Layout(
        Layers.of(info, combine, placed.layers(), samples.copiesStored(info.encoding())),
        placed.layers().size(),
        List.copyOf(placed.warnings()),
        () -> new Depths(info.bounds(), placed.layers()).png());
  }
}
