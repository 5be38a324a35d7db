package io.skytile.cli;

import io.skytile.cli.calibrate.CalibrateCommand;
import io.skytile.cli.cluster.KillCommand;
import io.skytile.cli.cluster.PlanCommand;
import io.skytile.cli.cluster.StatusCommand;
import io.skytile.cli.cluster.TestbedCommand;
import io.skytile.cli.cluster.doctor.DoctorCommand;
import io.skytile.cli.deconvolve.DeconvolveCommand;
import io.skytile.cli.deconvolve.StampsCommand;
import io.skytile.cli.demo.DemoCommand;
import io.skytile.cli.image.ConvertCommand;
import io.skytile.cli.image.IngestCommand;
import io.skytile.cli.image.PreviewCommand;
import io.skytile.cli.image.VerifyCommand;
import io.skytile.cli.info.InfoCommand;
import io.skytile.cli.pipe.PipeCommand;
import io.skytile.cli.raster.CalcCommand;
import io.skytile.cli.raster.ChangeCommand;
import io.skytile.cli.raster.CoaddCommand;
import io.skytile.cli.raster.FilterCommand;
import io.skytile.cli.raster.MatchCommand;
import io.skytile.cli.raster.MosaicCommand;
import io.skytile.cli.raster.StackCommand;
import io.skytile.cli.raster.WarpCommand;
import io.skytile.cli.sky.AlignCommand;
import io.skytile.cli.sky.BackgroundCommand;
import io.skytile.cli.sky.ExtractCommand;
import io.skytile.cli.sky.PhotometryCommand;
import io.skytile.cli.sky.SubtractCommand;
import io.skytile.cli.sky.WatchCommand;
import io.skytile.cli.spectral.PcaCommand;
import io.skytile.cli.spectral.ScdlCommand;
import java.util.LinkedHashMap;
import java.util.Map;

/** All commands. They are named here, since reading their annotations takes time. */
final class Commands {
  private Commands() {}

  /** In the order of the help, where {@link HelpLayout} puts headings between them. */
  static Map<String, Class<?>> byName() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    commands.put("demo", DemoCommand.class);
    commands.put("info", InfoCommand.class);
    commands.put("preview", PreviewCommand.class);
    commands.put("calibrate", CalibrateCommand.class);
    commands.put("align", AlignCommand.class);
    commands.put("coadd", CoaddCommand.class);
    commands.put("subtract", SubtractCommand.class);
    commands.put("extract", ExtractCommand.class);
    commands.put("photometry", PhotometryCommand.class);
    commands.put("background", BackgroundCommand.class);
    commands.put("filter", FilterCommand.class);
    commands.put("calc", CalcCommand.class);
    commands.put("change", ChangeCommand.class);
    commands.put("stack", StackCommand.class);
    commands.put("match", MatchCommand.class);
    commands.put("warp", WarpCommand.class);
    commands.put("mosaic", MosaicCommand.class);
    commands.put("pipe", PipeCommand.class);
    commands.put("watch", WatchCommand.class);
    commands.put("convert", ConvertCommand.class);
    commands.put("ingest", IngestCommand.class);
    commands.put("verify", VerifyCommand.class);
    commands.put("pca", PcaCommand.class);
    commands.put("stamps", StampsCommand.class);
    commands.put("deconvolve", DeconvolveCommand.class);
    commands.put("scdl", ScdlCommand.class);
    commands.put("plan", PlanCommand.class);
    commands.put("status", StatusCommand.class);
    commands.put("kill", KillCommand.class);
    commands.put("doctor", DoctorCommand.class);
    commands.put("testbed", TestbedCommand.class);
    return commands;
  }
}
