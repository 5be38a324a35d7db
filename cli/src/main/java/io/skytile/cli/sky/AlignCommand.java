package io.skytile.cli.sky;

import io.skytile.cli.image.ImageOutputOptions;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.align.AlignReport;
import io.skytile.solvers.internal.align.HeadSink;
import io.skytile.solvers.internal.align.ReferenceFile;
import io.skytile.solvers.internal.ops.align.Align;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile align}. */
@Command(
    name = "align",
    description = "Fit each frame's WCS and flux scale to the stars of an image or a catalogue.",
    footer = {
      "  skytile align night/ --reference night/first.fits -o aligned/",
      "  skytile align night/ --reference gaia.csv --distortion 3 -o aligned/",
      "  skytile align night/ --reference deep.fits --head -o night/"
    })
public final class AlignCommand extends SkippingCommand {
  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "A file, folder, quoted glob or @list. FILE[2] or FILE[SCI] picks an HDU.")
  private List<String> inputs;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      required = true,
      order = 0,
      description = "A folder/ for one result for each input, or the only image to write.")
  private String output;

  @Option(names = "--head", order = 3, description = "Write only a .head file for each input.")
  private boolean head;

  @Mixin private AlignOptions options;
  @Mixin private ImageOutputOptions outputOptions;

  @Override
  public StepRole role() {
    return head ? StepRole.END : StepRole.EACH_IMAGE;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output).reading(options.referenceName()).eachInputIfFolder();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    ImageTarget target =
        outputOptions.target(run.conf(), output, run.overwrite(), session).with(run.policy());
    if (head && !target.isFolder()) {
      throw usage("--head writes into a folder; end the output's name in /");
    }
    if (head && (target.format() != null || !target.compression().equals(Compression.DEFAULT))) {
      throw usage("--head writes no image, so --format, --compress and --quantize do not apply");
    }
    ReferenceFile reference = options.reference(run.conf());
    Align align = new Align(reference, options.settings());
    List<InputFile> frames = run.list(inputs);
    if (head) {
      return reference.before(new HeadSink(frames, align, target).job());
    }
    Chain chain = run.images(frames).wholeFiles().then(align);
    ImageSink sink =
        new ImageSink(chain, target, tile(), List.of(reference.file())) {
          @Override
          public Outcome outcome() {
            return AlignReport.addTo(super.outcome(), results());
          }
        };
    return reference.before(sink.job());
  }
}
