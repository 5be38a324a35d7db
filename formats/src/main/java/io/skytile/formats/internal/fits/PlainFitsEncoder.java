package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.tiling.internal.grid.RowLayout;
import java.util.List;

/** An uncompressed image HDU, with one plane for each band. */
final class PlainFitsEncoder implements ImageEncoder {
  private static final long serialVersionUID = 1;

  private final ImageSpec spec;
  private final byte[] header;

  PlainFitsEncoder(ImageSpec spec, byte[] header) {
    this.spec = spec;
    this.header = header;
  }

  @Override
  public RowLayout fixedLayout() {
    return new RowLayout(header.length, spec.bandRowBytes(), spec.height(), spec.bands());
  }

  @Override
  public RunEncoder open(int firstRow, int rows) {
    int rowBytes = Math.toIntExact(spec.bandRowBytes());
    byte[] swapped = new byte[Math.multiplyExact(rowBytes, spec.bands())];
    return (row, count, samples, sink) -> {
      FitsSamples.adapt(spec.encoding(), samples, swapped.length);
      SampleBytes.swap(samples, swapped, swapped.length, spec.encoding().type().bytes());
      for (int band = 0; band < spec.bands(); band++) {
        sink.write(band, swapped, band * rowBytes, rowBytes);
      }
    };
  }

  @Override
  public Envelope envelope(List<EncodedRun> runs) {
    long dataBytes = spec.bandRowBytes() * spec.height() * spec.bands();
    return new Envelope(header, new byte[CardList.padding(dataBytes)]);
  }
}
