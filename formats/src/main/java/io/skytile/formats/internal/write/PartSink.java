package io.skytile.formats.internal.write;

import io.skytile.formats.internal.image.encode.RunSink;
import io.skytile.formats.internal.store.OutputStore;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Streams a run's only plane into a part. */
final class PartSink implements RunSink {
  private final String part = ImageOutput.newPartName();
  private final OutputStream out;

  PartSink(OutputStore store, Path scratch) throws IOException {
    this.out = store.create(new Path(scratch, part));
  }

  @Override
  public void write(int plane, byte[] bytes, int offset, int length) throws IOException {
    out.write(bytes, offset, length);
  }

  @Override
  public List<String> finish() throws IOException {
    out.close();
    return List.of(part);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
