package io.skytile.cli.raster;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.ops.warp.Extent;
import io.skytile.solvers.internal.ops.warp.Grid;
import io.skytile.solvers.internal.ops.warp.GridRequest;
import io.skytile.solvers.internal.ops.warp.Kernel;
import io.skytile.solvers.internal.ops.warp.SkyGrid;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options of commands that resample: the output's grid, and the kernel. */
final class GridOptions {
  private static final int ORDER = 10;

  @Option(
      names = "--like",
      paramLabel = "IMAGE",
      order = ORDER,
      description = "Take the grid of this image, or that of a .head file.")
  private @Nullable String like;

  @Option(
      names = "--crs",
      paramLabel = "CRS",
      order = ORDER + 1,
      description =
          "A map's coordinate system, such as EPSG:4326; or 'icrs' for the sky, north up.")
  private @Nullable String crs;

  @Option(
      names = "--resolution",
      paramLabel = "R",
      order = ORDER + 2,
      description = "A pixel's side, or X,Y: in the map's units, or in arcseconds on the sky.")
  private @Nullable String resolution;

  @Option(
      names = "--bounds",
      paramLabel = "XMIN,YMIN,XMAX,YMAX",
      order = ORDER + 3,
      parameterConsumer = FourNumbers.class,
      description = "The outer edges of a map, in its coordinates.")
  private @Nullable String bounds;

  @Option(
      names = "--center",
      paramLabel = "RA,DEC",
      order = ORDER + 4,
      description = "The middle of a grid on the sky, in degrees.")
  private @Nullable String centre;

  @Option(
      names = "--size",
      paramLabel = "WxH",
      order = ORDER + 5,
      description = "The grid's pixels.")
  private @Nullable TileSize size;

  @Option(
      names = "--resampling",
      paramLabel = "KERNEL",
      order = ORDER + 6,
      description =
          "nearest (default on a map), bilinear, cubic, lanczos2, lanczos3 (default on the sky),"
              + " lanczos4 or average.")
  private @Nullable String resampling;

  /** Takes one word with commas, or four numbers apart as gdalwarp has them. */
  static final class FourNumbers implements IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // picocli hands over a Stack.
    public void consumeParameters(
        java.util.Stack<String> words, ArgSpec option, CommandSpec command) {
      List<String> taken = new ArrayList<>();
      while (!words.isEmpty()
          && (taken.isEmpty()
              || (taken.size() < 4
                  && !taken.get(0).contains(",")
                  && words.peek().matches("[-+.\\deE]*\\d\\.?")))) {
        taken.add(words.pop());
      }
      option.setValue(String.join(",", taken));
    }
  }

  /** The image that gives the grid, if one does. */
  @Nullable String like() {
    return like;
  }

  boolean namesGrid() {
    return like != null || describesGrid();
  }

  private boolean describesGrid() {
    return Stream.of(crs, resolution, bounds, centre, size).anyMatch(Objects::nonNull);
  }

  @Nullable Kernel kernel(RasterCommand command) {
    return resampling == null
        ? null
        : resampling.equalsIgnoreCase("lanczos")
            ? Kernel.LANCZOS3
            : command.choice("--resampling", resampling, Kernel.values());
  }

  /** The file of --like, which no result may replace. */
  List<InputFile> files(Configuration conf) throws IOException {
    return like == null ? List.of() : InputLister.list(List.of(like), conf);
  }

  GridRequest request(RasterCommand command, Configuration conf) throws IOException {
    if (like == null) {
      return command.checked(this::described);
    }
    command.refuseUnless(
        false,
        describesGrid(),
        "A grid's --crs, --resolution, --bounds, --center or --size",
        "runs without --like");
    List<InputFile> files = files(conf);
    if (files.size() != 1) {
      throw new BadInputException(
          like, "it stands for " + files.size() + " files", "Give --like one image.");
    }
    Path path = files.get(0).entry().path();
    if (path.getName().toLowerCase(Locale.ROOT).endsWith("head")) {
      return ofHead(HeadFile.read(path, conf));
    }
    try (ImageFile file = ImageFiles.open(path, conf)) {
      return GridRequest.like(Grid.like(ImageChoice.first(files.get(0), file)));
    }
  }

  static GridRequest ofHead(HeadFile head) throws BadInputException {
    List<String> cards = head.blocks().get(0);
    long width = Cards.of(cards).integer("NAXIS1").orElse(0);
    long height = Cards.of(cards).integer("NAXIS2").orElse(0);
    if (width < 1 || height < 1) {
      throw new BadInputException(
          head.name(),
          "it is to give the grid, and lacks NAXIS1 or NAXIS2",
          "Add them, or remove the file.");
    }
    ImageInfo.requireWithinLimits(head.name(), width, height, 1);
    return GridRequest.like(
        SkyGrid.ofCards(head.name(), new Window(0, 0, (int) width, (int) height), cards));
  }

  private GridRequest described() {
    List<Double> sides = numbers("--resolution", resolution, "a positive number, or two", 1, 2);
    if (sides.stream().anyMatch(side -> side <= 0)
        || (!sides.isEmpty() && size != null && bounds != null)) {
      throw new IllegalArgumentException(
          "--resolution must be positive, and follows from --bounds with --size");
    }
    List<Double> edges = numbers("--bounds", bounds, "XMIN,YMIN,XMAX,YMAX", 4, 4);
    MapSystem system = crs == null || crs.equalsIgnoreCase("icrs") ? null : MapSystem.parse(crs);
    Extent extent = null;
    if (!edges.isEmpty()) {
      boolean wraps = edges.get(2) < edges.get(0) && system != null && system.isGeographic();
      extent =
          new Extent(edges.get(0), edges.get(1), edges.get(2) + (wraps ? 360 : 0), edges.get(3));
      if (extent.minX() >= extent.maxX() || extent.minY() >= extent.maxY()) {
        throw new IllegalArgumentException(
            "--bounds must be XMIN,YMIN,XMAX,YMAX, each least before its most");
      }
    }
    List<Double> middle = numbers("--center", centre, "RA,DEC in degrees", 2, 2);
    if (!middle.isEmpty() && Math.abs(middle.get(1)) > 90) {
      throw new IllegalArgumentException("The declination of --center lies beyond a pole");
    }
    List<Double> pixel = sides.size() == 1 ? List.of(sides.get(0), sides.get(0)) : sides;
    return new GridRequest(
        null, system, crs != null && system == null, pixel, extent, middle, size);
  }

  private static List<Double> numbers(
      String option, @Nullable String text, String form, int least, int most) {
    if (text == null) {
      return List.of();
    }
    List<Double> numbers =
        Arrays.stream(text.strip().split("\\s*,\\s*|\\s+", -1))
            .map(word -> Numbers.parse(word, Double.NaN))
            .toList();
    if (numbers.size() < least
        || numbers.size() > most
        || !numbers.stream().allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(option + " must be " + form + ", not '" + text + "'");
    }
    return numbers;
  }
}
