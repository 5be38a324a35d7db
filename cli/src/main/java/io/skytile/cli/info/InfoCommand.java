package io.skytile.cli.info;

import io.skytile.cli.run.BaseCommand;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.NodataOption;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputLister;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Says what is in image files. It starts no Spark. */
@Command(
    name = "info",
    description = "Show what is in FITS, TIFF and ENVI files.",
    footer = {
      "  skytile info frame.fits.fz",
      "  skytile info 'frame.fits[SCI]' --header",
      "  skytile info archive/ --stats --json"
    })
public final class InfoCommand extends BaseCommand {
  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "A file, folder, quoted glob or @list. FILE[2] or FILE[SCI] picks an HDU.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--stats",
      description =
          "Read all pixels, and show the count, minimum, maximum and mean of the valid ones:"
              + " physical values for FITS, stored values for TIFF and ENVI.")
  private boolean stats;

  @Option(names = "--header", description = "Also show FITS cards and other metadata items.")
  private boolean header;

  @Option(names = "--json", description = "Print a JSON array with one object for each image.")
  private boolean json;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many files to read at once (default: all cores).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--strict", description = SkippingCommand.STRICT_HELP)
  private boolean strict;

  @Option(names = "--resume", hidden = true)
  @SuppressWarnings("UnusedVariable") // A scheduler may pass it to any command.
  private boolean resume;

  private int shown;
  private int skipped;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private NodataOption inputNodata;

  @Override
  protected int run(Session session) throws IOException {
    if (threads < 1) {
      throw usage("--threads must be at least 1");
    }
    Configuration conf = configuration();
    List<InputFile> files = new ArrayList<>();
    for (String input : inputs) {
      try {
        files.addAll(InputLister.list(List.of(input), conf, bad -> skip(bad, session)));
      } catch (BadInputException unreadableList) {
        skip(unreadableList, session);
      }
    }
    InfoPrinter printer =
        json
            ? new JsonInfoPrinter(session.out(), header)
            : new TextInfoPrinter(session.out(), header);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      // A short queue keeps the order of the inputs without holding an archive's headers.
      Deque<CompletableFuture<FileFacts>> pending = new ArrayDeque<>();
      for (InputFile file : files) {
        pending.add(CompletableFuture.supplyAsync(() -> inspect(file, conf), pool));
        if (pending.size() > 2L * threads) {
          show(pending.remove(), printer, session);
        }
      }
      while (!pending.isEmpty()) {
        show(pending.remove(), printer, session);
      }
    } finally {
      pool.shutdownNow();
    }
    if (shown == 0) {
      return ExitCode.FAILED;
    }
    printer.finish();
    return skipped == 0 ? ExitCode.DONE : ExitCode.SKIPPED;
  }

  private FileFacts inspect(InputFile file, Configuration conf) {
    try {
      return FileFacts.read(file, stats, conf);
    } catch (IOException failure) {
      throw new CompletionException(failure);
    }
  }

  private void show(CompletableFuture<FileFacts> result, InfoPrinter printer, Session session)
      throws IOException {
    FileFacts facts;
    try {
      facts = result.join();
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof BadInputException bad) {
        skip(bad, session);
        return;
      }
      if (failure.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw failure;
    }
    printer.print(facts);
    shown++;
    for (String warning : facts.warnings()) {
      session.err().println("skytile: warning: " + TextInfoPrinter.printable(warning));
    }
  }

  private void skip(BadInputException bad, Session session) throws BadInputException {
    if (strict) {
      throw bad;
    }
    session
        .err()
        .println("skytile: " + TextInfoPrinter.printable(String.valueOf(bad.getMessage())));
    if (verbose()) {
      bad.printStackTrace(session.err());
    }
    skipped++;
  }
}
