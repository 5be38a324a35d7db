package io.skytile.cli.image;

import io.skytile.solvers.internal.run.Chain;
import picocli.CommandLine.Option;

/** The option of the commands that take one image of a file unless they are told otherwise. */
public final class HduOptions {
  @Option(
      names = "--all-hdus",
      order = 890,
      description = "Take every science HDU of a FITS file, into a file of the same layout.")
  private boolean all;

  /** The chain with the HDUs that the user asked for. */
  public Chain applyTo(Chain chain) {
    return all ? chain.taking(Chain.Hdus.SAME_LAYOUT) : chain;
  }
}
