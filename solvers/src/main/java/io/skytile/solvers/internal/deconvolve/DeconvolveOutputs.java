package io.skytile.solvers.internal.deconvolve;

import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.formats.internal.table.RowEncoder;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.deconvolve.Restored.Verdict;
import io.skytile.solvers.internal.engine.resident.Partitions;
import io.skytile.solvers.internal.run.SideFile;
import io.skytile.solvers.internal.stamps.CubeOutput;
import io.skytile.solvers.internal.stamps.Origins;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The restored cube with its tables, and the plot. */
final class DeconvolveOutputs {
  private static final List<Column> QUALITY =
      List.of(
          new Column("FLAGS", Kind.INTEGER, 0, ""),
          new Column("PIXEL_ERROR", Kind.FLOAT, 0, ""),
          new Column("ELLIPTICITY_ERROR", Kind.FLOAT, 0, ""));

  private final Configuration conf;
  private final DeconvolveFiles files;
  private final boolean overwrite;
  private final StampStack stamps;
  private final @Nullable StampStack truth;
  private final @Nullable SideFile plot;

  /** Refuses an output that cannot be written. */
  DeconvolveOutputs(
      Configuration conf,
      DeconvolveFiles files,
      boolean overwrite,
      StampSource source,
      @Nullable StampStack truth)
      throws IOException {
    this.conf = conf;
    this.files = files;
    this.overwrite = overwrite;
    this.stamps = source.stamps();
    this.truth = truth;
    List<Path> inputs =
        Stream.of(
                stamps.path(),
                source.psfs().path(),
                truth == null ? null : truth.path(),
                files.positions(),
                files.psfPositions())
            .filter(Objects::nonNull)
            .toList();
    CubeOutput.check(conf, files.output(), overwrite, inputs);
    String plotName = files.plot();
    plot =
        plotName == null
            ? null
            : SideFile.checked(conf, plotName, List.of(".png"), overwrite, inputs);
  }

  Restored write(Partitions partitions, Progress progress) throws IOException {

    try (LedgerRun run = LedgerRun.plain(conf, files.output())) {
      CubeOutput cube = new CubeOutput(run, overwrite);

      StampShape shape = stamps.shape();
      CubeOutput.Parts parts = cube.parts();
      StampStack expected = truth;
      Set<Integer> sampled = plot == null ? Set.of() : DeconvolvePlot.choose(stamps.count());
      Restored restored =
          partitions.export(
              (partition, scope) ->
                  Restored.write(scope.configuration(), partition, shape, parts, expected, sampled),
              Restored::append);
      if (plot != null) {
        plot.stage(run, DeconvolvePlot.png(shape, progress, restored.samples()));
      }
      cube.join(
          stamps.axes(),
          stamps.metadata().unscaled().withHistory(files.commandLine()),
          restored.parts(),
          out -> {
            Origins.copy(stamps.path(), conf, out);
            writeQuality(restored.verdicts(), out);
          });
      run.commit("");
      return restored;
    }
  }

  private void writeQuality(List<Verdict> verdicts, OutputStream out) throws IOException {
    List<Column> columns = truth == null ? QUALITY.subList(0, 1) : QUALITY;
    out.write(TableFormat.extensionHead("QUALITY", columns, verdicts.size()));
    RowEncoder rows = TableFormat.FITS.encoder(columns, out);
    for (Verdict verdict : verdicts) {
      rows.number(verdict.status().ordinal());
      if (truth != null) {
        rows.number(verdict.pixelError());
        rows.number(verdict.ellipticityError());
      }
    }
    rows.flush();
    out.write(TableFormat.FITS.tail(columns, verdicts.size()));
  }
}
