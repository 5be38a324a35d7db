package io.skytile.formats.internal.write;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.skytile.formats.internal.image.encode.PlacedSink;
import io.skytile.formats.internal.image.encode.RunSink;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.RowLayout;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * Gathers a run's planes on the task's own disk, then uploads one part after another. An open HDFS
 * stream for each of a cube's planes would cost a thread on every DataNode of its pipeline.
 */
final class SpooledSink implements RunSink {
  private final OutputStore store;
  private final Path scratch;
  private final FileChannel spool;
  private final PlacedSink planes;
  private final int partCount;
  private final long partBytes;

  SpooledSink(OutputStore store, Path scratch, RowLayout layout, Window run) throws IOException {
    this.store = store;
    this.scratch = scratch;
    // The planes of a run that is the whole image are neighbours in the file.
    this.partCount = run.height() == layout.height() ? 1 : layout.planes();
    this.partBytes = layout.rowBytes() * run.height() * (layout.planes() / partCount);
    this.spool =
        FileChannel.open(Files.createTempFile("skytile-", ".run"), READ, WRITE, DELETE_ON_CLOSE);
    RowLayout spooled = new RowLayout(0, layout.rowBytes(), run.height(), layout.planes());
    this.planes = new PlacedSink(spool, spooled.ranges(0, run.height()));
  }

  @Override
  public void write(int plane, byte[] bytes, int offset, int length) throws IOException {
    planes.write(plane, bytes, offset, length);
  }

  @Override
  public List<String> finish() throws IOException {
    planes.finish();
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < partCount; i++) {
      String part = ImageOutput.newPartName();
      try (OutputStream out = store.create(new Path(scratch, part))) {
        WritableByteChannel channel = Channels.newChannel(out);
        for (long done = 0; done < partBytes; ) {
          done += spool.transferTo(i * partBytes + done, partBytes - done, channel);
        }
      }
      parts.add(part);
    }
    return parts;
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
