package io.skytile.cli.info;

import java.io.IOException;

/** Prints files as they are read. */
interface InfoPrinter {
  void print(FileFacts file) throws IOException;

  /** Ends the output, after at least one file. */
  default void finish() throws IOException {}
}
