package io.skytile.cli.calibrate;

import io.skytile.cli.image.ImageOutputOptions;
import io.skytile.cli.run.SameResults;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.calibrate.Calibration;
import io.skytile.solvers.internal.calibrate.CalibrationSettings;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code calibrate} command. */
@Command(
    name = "calibrate",
    description = "Take overscan, bias, dark, flat and cosmic rays out of raw frames.",
    footer = {
      "  skytile calibrate night/ -o clean/ --cosmic-rays",
      "  skytile calibrate night/ --save-masters masters/",
      "  skytile calibrate archive/ --masters masters/ -o clean/ --resume"
    })
public final class CalibrateCommand extends SkippingCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "RAW",
      description =
          "Biases, darks, flats and science frames: files, folders, quoted globs or @lists.")
  private List<String> inputs;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      order = 0,
      description = "A folder/ for the science frames, or a file for one.")
  private @Nullable String output;

  @SameResults
  @Option(names = "--dry-run", order = 1, description = "Show what was found and would be done.")
  private boolean dryRun;

  @Mixin private CalibrationOptions calibration;
  @Mixin private ImageOutputOptions options;

  @Override
  public StepRole role() {
    return StepRole.EACH_FILE;
  }

  @Override
  protected RunFiles files() {
    RunFiles files = calibration.files(inputs, dryRun ? null : output);
    return files.eachInputIfFolder().ofIndependentInputs();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    CalibrationSettings settings = calibration.settings();
    String home = output != null ? output : settings.saveMasters();
    if (home == null && !dryRun) {
      throw usage("Give -o OUT/ for the science frames, or --save-masters DIR");
    }
    if (run.framesArrive()) {
      return forArrivals(run, session, settings, Objects.requireNonNull(output));
    }
    Calibration plan = new Calibration(run, run.list(inputs), settings, home == null ? "./" : home);
    if (dryRun) {
      plan.takeScience();
      return Job.done(plan.found().with("\nNothing was written.", Map.of()));
    }
    if (output == null || (settings.saveMasters() != null && plan.takeScience().isEmpty())) {
      return plan.around(null, tile());
    }

    ImageTarget target =
        options.target(run.conf(), output, run.overwrite(), session).with(plan.policy());
    return plan.around(new ImageSink(plan.chain(), target, tile(), plan.allRead()).job(), tile());
  }

  /** Masters made of a batch would depend on which frames happen to arrive together. */
  private Job forArrivals(Run run, Session session, CalibrationSettings settings, String folder)
      throws IOException {
    if ((settings.masters() == null && !settings.withoutMasters())
        || settings.saveMasters() != null
        || files().inputs().size() > inputs.size()) {
      throw usage(
          "Frames that arrive need --masters DIR; make it first with calibrate --save-masters DIR");
    }
    Calibration plan = new Calibration(run, List.of(), settings, folder);
    Chain chain = run.images(run.list(inputs)).wholeFiles().then(plan.operation());
    ImageTarget target =
        options.target(run.conf(), folder, run.overwrite(), session).with(plan.policy());
    return new ImageSink(chain, target, tile(), plan.allRead()).job();
  }
}
