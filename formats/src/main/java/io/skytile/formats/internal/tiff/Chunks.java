package io.skytile.formats.internal.tiff;

import java.io.Closeable;
import java.io.IOException;

/** The source of one image's pixels. */
interface Chunks extends Closeable {
  /** Gives the request what it needs of these chunks, none of which is absent. */
  void deliver(int[] chunks, Request request) throws IOException;
}
