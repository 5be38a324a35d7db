package io.skytile.formats.internal.envi;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.Interleave;
import io.skytile.formats.internal.image.decode.RawSamples;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import java.io.IOException;
import java.nio.ByteOrder;

/** Reads windows of an ENVI data file. */
record EnviReader(RawSamples samples, ByteOrder order) implements ImageReader {
  @Override
  public ImageInfo info() {
    return samples.image();
  }

  @Override
  public PixelLayout layout() {
    return samples.layout();
  }

  @Override
  public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    ImageInfo image = info();
    int size = image.encoding().type().bytes();
    int area = Math.toIntExact(window.area());
    samples.read(
        window,
        firstBand,
        bands,
        (bytes, from, index, count) -> {
          // A run may cross bands, and each band may have its own gain.
          for (int done = 0, part; done < count; done += part) {
            int at = index + done;
            part = Math.min(count - done, area - at % area);
            Encoding encoding =
                image.metadata().encodingOf(firstBand + at / area, image.encoding());
            SampleDecoder.toFloats(bytes, from + done * size, order, encoding, out, at, part);
          }
        });
  }

  @Override
  public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
    SampleType type = info().encoding().type();
    samples.read(
        window,
        firstBand,
        bands,
        (bytes, from, index, count) ->
            SampleDecoder.toLittleEndian(
                bytes, from, order, type, out, index * type.bytes(), count));
  }

  @Override
  public boolean storesPixels() {
    return samples.interleave() == Interleave.BIP;
  }

  @Override
  public void readStoredPixels(Window window, byte[] out) throws IOException {
    if (!storesPixels()) {
      ImageReader.super.readStoredPixels(window, out);
    }
    samples.readPixelBytes(window, out);
    int count = Math.toIntExact(window.area() * info().bands());
    if (order != ByteOrder.LITTLE_ENDIAN) {
      SampleDecoder.toLittleEndian(out, 0, order, info().encoding().type(), out, 0, count);
    }
  }
}
