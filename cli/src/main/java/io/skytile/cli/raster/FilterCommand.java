package io.skytile.cli.raster;

import io.skytile.cli.image.HduOptions;
import io.skytile.cli.run.Session;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.filter.Filter;
import io.skytile.solvers.internal.ops.filter.Gaussian;
import io.skytile.solvers.internal.ops.filter.Lee;
import io.skytile.solvers.internal.ops.filter.Mean;
import io.skytile.solvers.internal.ops.filter.NonLocalMeans;
import io.skytile.solvers.internal.ops.filter.OnPowers;
import io.skytile.solvers.internal.ops.filter.Sobel;
import io.skytile.solvers.internal.ops.filter.median.MedianFilter;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code filter} command. */
@Command(
    name = "filter",
    description = "Filter images band by band, leaving missing pixels out.",
    footer = {
      "  skytile filter median scene.tif -o clean.tif --size 7x7",
      "  skytile filter gaussian frames/ -o smooth/ --sigma 2",
      "  skytile filter lee radar.tif -o despeckled.tif --size 7 --looks 4.4"
    })
public final class FilterCommand extends RasterCommand {
  private static final int DEFAULT_SIDE = 3;
  private static final int SEARCH_SIDE = 11;
  private static final int PATCH_SIDE = 5;

  private enum Kind {
    MEDIAN,
    MEAN,
    GAUSSIAN,
    SOBEL,
    LEE,
    NLMEANS
  }

  @Parameters(
      index = "0",
      paramLabel = "KIND",
      description = "median, mean, gaussian, sobel, lee or nlmeans.")
  private String kindName;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Files, folders, quoted globs, @lists or tile sets.")
  private List<String> inputs;

  @Option(
      names = "--size",
      paramLabel = "WxH",
      order = 1,
      description = "The window; both odd (default: 3x3; nlmeans 11x11; gaussian 4 sigma a side).")
  private @Nullable String size;

  @Option(
      names = "--sigma",
      paramLabel = "S",
      order = 2,
      description = "gaussian: the deviation in pixels (default: 1). nlmeans: that of the noise.")
  private @Nullable Double sigma;

  @Option(
      names = "--looks",
      paramLabel = "L",
      order = 3,
      description = "lee: the number of looks (default: 1).")
  private @Nullable Double looks;

  @Option(
      names = "--patch",
      paramLabel = "WxH",
      order = 4,
      description = "nlmeans: the neighbourhood that is compared (default: 5x5).")
  private @Nullable String patch;

  @Mixin private HduOptions hdus;

  @Option(
      names = "--db",
      order = 5,
      description = "The samples are decibels: average them as powers.")
  private boolean decibels;

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output()).eachInputIfFolder();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {

    Kind kind = choice("KIND", kindName, Kind.values());
    refuseUnless(
        kind == Kind.GAUSSIAN || kind == Kind.NLMEANS, sigma, "--sigma", "gaussian and nlmeans");
    refuseUnless(kind == Kind.LEE, looks, "--looks", "lee");
    refuseUnless(kind == Kind.NLMEANS, patch, "--patch", "nlmeans");
    refuseUnless(kind != Kind.SOBEL, decibels, "--db", "filters that average");
    WindowSize window = window(size, kind == Kind.NLMEANS ? SEARCH_SIDE : DEFAULT_SIDE);
    RasterOperation filter = kind == Kind.MEDIAN ? null : checked(() -> filter(kind, window));
    OutputType type = outputType();
    Operation operation =
        filter == null
            ? new MedianFilter(window, type)
            : new Filter(decibels ? new OnPowers(filter) : filter, type);
    return new ImageSink(
            hdus.applyTo(run.images(run.list(inputs))).then(operation),
            target(run, session),
            tile())
        .job();
  }

  private RasterOperation filter(Kind kind, WindowSize window) {
    return switch (kind) {
      case GAUSSIAN -> {
        double deviation = sigma == null ? 1 : sigma;
        yield new Gaussian(deviation, size == null ? Gaussian.fullSize(deviation) : window);
      }
      case SOBEL -> {
        if (window.width() != DEFAULT_SIDE || window.height() != DEFAULT_SIDE) {
          throw usage("sobel's window is 3x3; for a wider scale, filter with gaussian first");
        }
        yield new Sobel();
      }
      case LEE -> new Lee(window, looks == null ? 1 : looks);
      case NLMEANS -> {
        if (sigma == null) {
          throw usage("nlmeans needs --sigma, the deviation of the noise in the image's units");
        }
        yield new NonLocalMeans(window, window(patch, PATCH_SIDE), sigma);
      }
      default -> new Mean(window);
    };
  }
}
