package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageEncoder.EncodedRun;
import io.skytile.formats.internal.image.encode.ImageEncoder.RunEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.MemorySource;
import io.skytile.tiling.Window;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reading and writing files in memory. */
public final class Tiffs {
  static final String NAME = "scene.tif";

  private Tiffs() {}

  public static TiffFile open(byte[] file) throws IOException {
    return TiffFile.open(new MemorySource(NAME, file));
  }

  static ImageReader reader(TiffFile file) {
    return file.reader(file.images().get(0));
  }

  public static ImageInfo info(byte[] bytes) throws IOException {
    try (TiffFile file = open(bytes)) {
      return file.images().get(0);
    }
  }

  static float[] values(byte[] bytes) throws IOException {
    try (TiffFile file = open(bytes)) {
      return reader(file).read(file.images().get(0).bounds()).samples();
    }
  }

  static byte[] stored(byte[] bytes) throws IOException {
    try (TiffFile file = open(bytes)) {
      ImageInfo image = file.images().get(0);
      return stored(reader(file), image.bounds(), 0, image.bands());
    }
  }

  static byte[] stored(ImageReader reader, Window window, int firstBand, int bands)
      throws IOException {
    byte[] out = new byte[(int) window.area() * bands * reader.info().encoding().type().bytes()];
    reader.readStored(window, firstBand, bands, out);
    return out;
  }

  /** Encodes samples, given band after band, in runs of the spec's row multiple. */
  public static byte[] write(ImageSpec spec, byte[] samples) throws IOException {
    ImageEncoder encoder = new GeoTiffEncoder(NAME, spec);
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    ImageEncoder.Sink sink = (plane, bytes, offset, length) -> body.write(bytes, offset, length);
    List<EncodedRun> runs = new ArrayList<>();
    int runRows = spec.rowMultiple() == 0 ? spec.height() : spec.rowMultiple();
    int rowBytes = (int) spec.bandRowBytes();
    for (int top = 0; top < spec.height(); top += runRows) {
      int bottom = Math.min(spec.height(), top + runRows);
      int before = body.size();
      try (RunEncoder run = encoder.open(top, bottom - top)) {
        for (int y = top; y < bottom; y += encoder.stripRows()) {
          int rows = Math.min(encoder.stripRows(), bottom - y);
          ByteArrayOutputStream strip = new ByteArrayOutputStream();
          for (int band = 0; band < spec.bands(); band++) {
            strip.write(samples, (band * spec.height() + y) * rowBytes, rows * rowBytes);
          }
          run.encode(y, rows, strip.toByteArray(), sink);
        }
        runs.add(new EncodedRun(top, bottom - top, body.size() - before, run.finish(sink)));
      }
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(encoder.envelope(runs).head());
    body.writeTo(file);
    return file.toByteArray();
  }
}
