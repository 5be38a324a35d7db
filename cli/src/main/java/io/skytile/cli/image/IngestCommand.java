package io.skytile.cli.image;

import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ReadSettings;
import io.skytile.solvers.internal.ingest.Ingest;
import io.skytile.solvers.internal.ingest.IngestSettings;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.StringUtils.TraditionalBinaryPrefix;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile ingest}. */
@Command(
    name = "ingest",
    description = "Write a tile set: images cut into shards, with equal shards on the same nodes.",
    footer = {
      "  skytile ingest may.tif june.tif -o hdfs:///radar.set --halo 8",
      "  skytile ingest july.tif -o hdfs:///radar.set --append",
      "  skytile ingest frames/ -o hdfs:///survey.set --pack"
    })
public final class IngestCommand extends SkippingCommand {
  private static final long MIN_BLOCK_BYTES = 16 << 10;

  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "Images of one size; with --pack, small files of any sizes.")
  private List<String> inputs;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "SET",
      description = "The set's folder.")
  private String set;

  @Option(
      names = "--halo",
      paramLabel = "N",
      description =
          "Rows stored above and below each shard (default: " + IngestSettings.DEFAULT_HALO + ").")
  private @Nullable Integer halo;

  @Option(
      names = "--append",
      description =
          "Add to a set, on its nodes; with --overwrite, replace images of the same name.")
  private boolean append;

  @Option(
      names = "--pack",
      description = "Gather whole files into multi-extension FITS files of one block.")
  private boolean pack;

  @Option(
      names = "--as",
      paramLabel = "NAME",
      description = "Name the only input so within the set.")
  private @Nullable String name;

  @Option(
      names = "--block-size",
      paramLabel = "BYTES",
      description =
          "The most that a shard or pack holds, such as 64m (default: the file system's block).")
  private @Nullable String blockSize;

  @Option(
      names = "--all-hdus",
      description = "Make an image of every science HDU of a file. Packs always hold all.")
  private boolean allHdus;

  @Override
  public StepRole role() {
    return StepRole.END;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, set).keeping(RunFiles.Progress.EACH_INPUT);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    ReadSettings.leaveAlpha(run.conf());
    Configuration conf = run.conf();
    if (halo != null && (halo < 0 || pack)) {
      throw usage(
          pack
              ? "--pack keeps frames whole, so --halo does not apply"
              : "--halo must not be negative");
    }
    if (name != null && (name.isBlank() || name.startsWith(".") || name.contains("/"))) {
      throw usage("--as takes a plain file name, not '" + name + "'");
    }
    IngestSettings settings =
        new IngestSettings(
            set, pack, append, run.overwrite(), halo, blockBytes(), name, session.history());
    List<InputFile> files = run.list(inputs);
    return Ingest.job(
        conf, allHdus && !pack ? Ingest.chipsOf(files, conf) : files, settings, run.policy());
  }

  private @Nullable Long blockBytes() {
    if (blockSize == null) {
      return null;
    }
    long bytes =
        blockSize.matches("(?i)\\d{1,9}[kmg]?")
            ? TraditionalBinaryPrefix.string2long(blockSize)
            : 0;
    if (bytes < MIN_BLOCK_BYTES) {
      throw usage(
          "--block-size takes at least 16k, written as 512k, 64m or 1g, not '" + blockSize + "'");
    }
    return bytes;
  }
}
