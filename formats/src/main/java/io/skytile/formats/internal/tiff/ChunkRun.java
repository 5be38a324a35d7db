package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.Unwidening;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;

/** Encodes strips or tiles of one width, each followed by its mask's if the image has one. */
final class ChunkRun implements ImageEncoder.RunEncoder {
  private final List<PixelCoding.Chunker> chunkers;
  private final Encoding given;
  private final int width;
  private final int bands;
  private final boolean indexed;
  private final LongStream.Builder lengths = LongStream.builder();

  /** Takes whether {@link #finish} must give the chunks' lengths. */
  ChunkRun(List<PixelCoding> codings, Encoding given, int width, boolean indexed) {
    this.chunkers = codings.stream().map(coding -> new PixelCoding.Chunker(coding, width)).toList();
    this.given = given;
    this.width = width;
    this.bands = codings.get(0).bands();
    this.indexed = indexed;
  }

  @Override
  public void encode(int firstRow, int rows, byte[] samples, ImageEncoder.Sink sink)
      throws IOException {
    boolean[] valid =
        given.isWidened() ? Unwidening.apply(given, samples, rows * width, bands) : null;
    int length = chunkers.get(0).write(samples, rows, sink);
    if (indexed) {
      lengths.add(length);
    }
    if (valid != null) {
      lengths.add(chunkers.get(1).write(valid, sink));
    }
  }

  @Override
  public long[] finish(ImageEncoder.Sink sink) {
    return lengths.build().toArray();
  }

  @Override
  public void close() {
    chunkers.forEach(PixelCoding.Chunker::close);
  }
}
