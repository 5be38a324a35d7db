package io.skytile.cli.raster;

import io.skytile.cli.image.HduOptions;
import io.skytile.cli.run.GridOption;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.change.Change;
import io.skytile.solvers.internal.ops.change.Composite;
import io.skytile.solvers.internal.ops.change.LogRatio;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code change} command. */
@Command(
    name = "change",
    description = "Compare two dates of one scene.",
    footer = {
      "  skytile change april.tif may.tif -o change.png",
      "  skytile change april.tif may.tif -o mask.tif --method log-ratio --size 5 --threshold otsu",
      "  skytile change 2023/ 2024/ -o ratios/ --method log-ratio --db"
    })
public final class ChangeCommand extends RasterCommand {
  private static final int DEFAULT_SIDE = 3;

  private enum Method {
    RGB,
    LOG_RATIO
  }

  @Parameters(
      arity = "1..2",
      paramLabel = "BEFORE AFTER",
      hideParamSyntax = true,
      description = "Two images, two folders that are paired by file name, or a tile set of two.")
  private List<String> dates;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      order = 1,
      description =
          "rgb (default): before, after and their mean as three bands. log-ratio: decibels of change.")
  private String methodName = "rgb";

  @Option(
      names = "--band",
      paramLabel = "N",
      order = 2,
      description = "rgb: the band to show, from 1 (default: 1).")
  private @Nullable Integer band;

  @Option(
      names = "--size",
      paramLabel = "WxH",
      order = 3,
      description = "log-ratio: the window that is averaged; both odd (default: 3x3).")
  private @Nullable String size;

  @Option(names = "--db", order = 4, description = "The samples are in decibels.")
  private boolean decibels;

  @Option(
      names = "--threshold",
      paramLabel = "T",
      order = 5,
      description = "log-ratio: write a mask of change beyond T decibels; 'otsu' finds T.")
  private @Nullable String threshold;

  @Mixin private HduOptions hdus;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private GridOption grid;

  @Override
  protected RunFiles files() {
    return RunFiles.of(dates, output()).eachInputIfFolder();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {

    boolean ratio = choice("--method", methodName, Method.values()) == Method.LOG_RATIO;
    refuseUnless(ratio, size, "--size", "--method log-ratio");
    refuseUnless(ratio, threshold, "--threshold", "--method log-ratio");
    refuseUnless(!ratio, band, "--band", "--method rgb");
    if (band != null && band < 1) {
      throw usage("--band counts from 1");
    }
    OutputType type = outputType();
    ImageTarget target = target(run, session);
    boolean picture =
        target.format() == ImageFormat.PNG
            || ImageFormat.find(target.text()).orElse(null) == ImageFormat.PNG;
    refuseUnless(
        threshold == null && !picture, type.type(), "--type", "values, not masks or pictures");
    RasterOperation method =
        ratio
            ? new LogRatio(window(size, DEFAULT_SIDE), decibels)
            : new Composite(band == null ? 0 : band - 1);
    Change change = new Change(method, threshold(), type, picture);
    return new ChangeSink(hdus.applyTo(run.images(pairs(run, target))).then(change), target, tile())
        .job();
  }

  private @Nullable Double threshold() {
    if (threshold == null) {
      return null;
    } else if (threshold.equalsIgnoreCase("otsu")) {
      return Change.OTSU;
    }
    double value = NumberUtils.toDouble(threshold, Double.NaN);
    if (!(value >= 0) || Double.isInfinite(value)) {
      throw usage("--threshold must be 'otsu' or decibels from 0 up, not '" + threshold + "'");
    }
    return value;
  }

  private Bundles pairs(Run run, ImageTarget target) throws IOException {
    List<List<InputFile>> groups = listEach(dates, run);
    List<InputFile> all = joined(groups);
    if (groups.size() == 1 && all.size() != 2) {
      throw usage("change needs two dates, but " + dates.get(0) + " gives " + all.size());
    }
    boolean byName = all.size() > 2 || (target.isFolder() && groups.size() > 1);
    return byName ? paired(groups, dates, run) : Bundles.one(all);
  }
}
