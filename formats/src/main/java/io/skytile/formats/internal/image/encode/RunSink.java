package io.skytile.formats.internal.image.encode;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Where one attempt's bytes go. */
public interface RunSink extends ImageEncoder.Sink, Closeable {
  /** Writes what is buffered, and returns the names of the parts. */
  List<String> finish() throws IOException;
}
