package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads windows of one IFD. */
final class TiffReader implements ImageReader, Closeable {
  private final Page page;
  private final ImageInfo info;

  /** Made at the first read: planning a job loads no codec. */
  private @Nullable Chunks chunks;

  TiffReader(Page page, ImageInfo info) {
    this.page = page;
    this.info = info;
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public PixelLayout layout() {
    return page.storage();
  }

  @Override
  public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    info.requireInside(window, firstBand, bands);
    Encoding[] encodings = new Encoding[bands];
    Arrays.setAll(encodings, i -> info.metadata().encodingOf(firstBand + i, info.encoding()));
    Request.Sink sink =
        (bytes, from, order, band, index, count) ->
            SampleDecoder.toFloats(
                bytes, from, order, encodings[band - firstBand], out, index, count);
    serve(new Request(page, window, firstBand, bands, sink));
  }

  @Override
  public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
    info.requireInside(window, firstBand, bands);
    SampleType type = info.encoding().type();
    Request.Sink sink =
        (bytes, from, order, band, index, count) ->
            SampleDecoder.toLittleEndian(
                bytes, from, order, type, out, index * type.bytes(), count);
    serve(new Request(page, window, firstBand, bands, sink));
  }

  private void serve(Request request) throws IOException {
    int[] touched = request.chunks();
    int present = 0;
    for (int chunk : touched) {
      if (page.storage().range(chunk).length() == 0) {
        request.acceptAbsent(chunk, info.encoding().nodata());
      } else {
        touched[present++] = chunk;
      }
    }
    if (chunks == null) {
      chunks = page.scheme() == Scheme.NONE ? new PlainChunks(page) : new CompressedChunks(page);
    }
    chunks.deliver(Arrays.copyOf(touched, present), request);
  }

  @Override
  public void close() throws IOException {
    if (chunks != null) {
      chunks.close();
      chunks = null;
    }
  }
}
