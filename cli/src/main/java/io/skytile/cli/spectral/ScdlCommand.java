package io.skytile.cli.spectral;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code skytile scdl}. */
@Command(
    name = "scdl",
    description = "Learn coupled dictionaries, and sharpen images or spectra with them.",
    subcommands = {ScdlTrainCommand.class, ScdlApplyCommand.class},
    footerHeading = "%nExamples:%n",
    footer = {
      "  skytile scdl train --high photos/ -o model.fits",
      "  skytile scdl apply small.fits --model model.fits -o large.fits"
    })
public final class ScdlCommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  @SuppressWarnings("UnusedVariable") // The parser reads it.
  private boolean help;
}
