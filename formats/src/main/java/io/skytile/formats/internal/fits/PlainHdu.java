package io.skytile.formats.internal.fits;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.Interleave;
import io.skytile.formats.internal.image.decode.RawSamples;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import java.io.IOException;

/**
 * An uncompressed image.
 *
 * @param stored the samples as the file holds them, before the unsigned convention
 */
record PlainHdu(ImageInfo info, Encoding stored, long dataStart) implements ImageHdu {
  static PlainHdu of(Header header, InheritedCards inherited) throws BadInputException {
    Encoding stored =
        ImageHeaders.stored(
            header.bitpix("BITPIX"),
            header.number("BSCALE", 1),
            header.number("BZERO", 0),
            header.cards().integer("BLANK"));
    Encoding encoding = ImageHeaders.conventional(stored);
    ImageInfo info =
        ImageHeaders.describe(
            header, header.axes("NAXIS"), encoding, inherited.after(header.lines()));
    return new PlainHdu(info, stored, header.dataStart());
  }

  @Override
  public ImageReader reader(ByteSource source) {
    return new Reader(info, stored, new RawSamples(source, dataStart, Interleave.BSQ, info));
  }

  private record Reader(ImageInfo info, Encoding stored, RawSamples samples)
      implements ImageReader {
    @Override
    public PixelLayout layout() {
      return samples.layout();
    }

    @Override
    public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
      // Adding BZERO in doubles is exact, and cheaper than flipping bits, up to 32 bits only.
      boolean flip = info.encoding().type() == SampleType.UINT64;
      Encoding encoding = flip ? info.encoding() : stored;
      samples.read(
          window,
          firstBand,
          bands,
          (bytes, from, index, count) -> {
            if (flip) {
              for (int at = from; at < from + Long.BYTES * count; at += Long.BYTES) {
                bytes.put(at, (byte) (bytes.get(at) ^ 0x80));
              }
            }
            SampleDecoder.toFloats(bytes, from, BIG_ENDIAN, encoding, out, index, count);
          });
    }

    @Override
    public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
      SampleType type = info.encoding().type();
      int size = type.bytes();
      samples.read(
          window,
          firstBand,
          bands,
          (bytes, from, index, count) -> {
            SampleDecoder.toLittleEndian(bytes, from, BIG_ENDIAN, type, out, index * size, count);
            if (type != stored.type()) {
              SampleBytes.flipSigns(out, index * size, count * size, size);
            }
          });
    }
  }
}
