package io.skytile.cli.raster;

import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.cli.sky.TableOptions;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.match.MatchSink;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code match} command. */
@Command(
    name = "match",
    description = "List the places where images look like a template.",
    footer = {
      "  skytile match scenes/ --template ship.tif -o ships.csv --threshold 0.7",
      "  skytile match mosaic.fits --template cutout.fits -o origin.csv --method exact"
    })
public final class MatchCommand extends SkippingCommand {
  private static final double DEFAULT_THRESHOLD = 0.8;

  private enum Method {
    NCC,
    EXACT
  }

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Files, folders, quoted globs, @lists or tile sets.")
  private List<String> inputs;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "MATCHES",
      order = 0,
      description = "A row for each match: .csv, .fits, .cat, .parquet or .geojson.")
  private String output;

  @Option(
      names = "--template",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "The image to look for.")
  private String template;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      order = 2,
      description = "ncc (default): normalised cross-correlation. exact: equal values.")
  private Method method = Method.NCC;

  @Option(
      names = "--threshold",
      paramLabel = "T",
      order = 3,
      description = "ncc: the least score, from -1 to 1 (default: 0.8).")
  private @Nullable Double threshold;

  @Option(
      names = "--band",
      paramLabel = "N",
      order = 4,
      description = "Search this band alone, from 1 (default: all bands together).")
  private @Nullable Integer band;

  @Mixin private TableOptions table;

  @Override
  public StepRole role() {
    return StepRole.ROWS;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output).reading(template).keeping(RunFiles.Progress.EACH_INPUT);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    run.warnOfFurtherImages(template);
    if (threshold != null && method == Method.EXACT) {
      throw usage("--threshold is only for --method ncc");
    } else if (threshold != null && !(Math.abs(threshold) <= 1)) {
      throw usage("--threshold must be from -1 to 1, not " + threshold);
    } else if (band != null && band < 1) {
      throw usage("--band counts from 1");
    }
    List<InputFile> templates = InputLister.list(List.of(template), conf);
    if (templates.size() != 1) {
      throw usage("--template must be one image, but " + template + " gives " + templates.size());
    }
    MatchSink.Options options =
        new MatchSink.Options(
            method == Method.EXACT,
            threshold == null ? DEFAULT_THRESHOLD : threshold,
            band == null ? null : band - 1,
            tile());
    List<InputFile> images = run.list(inputs);
    if (TableFormat.ofName(output).orElse(null) == TableFormat.LDAC) {
      throw usage("LDAC holds sources, not matches; name a .fits table");
    }
    return MatchSink.job(
        conf,
        run.images(images),
        templates.get(0),
        options,
        table.target(run, output, "", images),
        run.policy());
  }
}
