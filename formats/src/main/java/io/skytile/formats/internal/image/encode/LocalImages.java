package io.skytile.formats.internal.image.encode;

import io.skytile.formats.internal.image.encode.ImageEncoder.Envelope;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.internal.grid.RowLayout;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;

/** Writes an uncompressed image in one run, anywhere within a local file that exists. */
public final class LocalImages {
  private LocalImages() {}

  /** Returns the bytes written from {@code offset} on; failures name the output {@code name}. */
  public static long write(
      String name,
      Path file,
      long offset,
      ImageSpec spec,
      ImageEncoder encoder,
      RunWriter.Tiles tiles)
      throws IOException {
    RowLayout own = Objects.requireNonNull(encoder.fixedLayout());
    RowLayout layout =
        new RowLayout(offset + own.offset(), own.rowBytes(), own.height(), own.planes());
    Receipt receipt;
    try (RunSink sink = PlacedSink.inPlace(file, layout, spec.bounds());
        RunWriter out = new RunWriter(name, spec, spec.bounds(), encoder, sink)) {
      tiles.writeTo(out);
      receipt = out.finish();
    }
    Envelope envelope = encoder.envelope(List.of(receipt.run()));
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      return PlacedSink.surround(channel, offset, envelope, receipt.run().bytes());
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }
}
