package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A computed image or one of its planes, each cell of which is computed once and then kept. */
final class KeptImage implements ImageSource, Closeable {
  /** Moves a run of a 0-based band's samples from a cell to its place in a window. */
  private interface RowMover {
    void move(byte[] cell, int from, int band, int to, int count);
  }

  /** What an image and its planes share. They are computed together, so they are kept together. */
  private record Family(String step, List<ImageSource> members, TileSize cell, KeptCells cells) {}

  private final Family family;
  private final int member;
  private final Map<String, ImageSource> planes = new TreeMap<>(Planes.ORDER);

  /** The cells of the latest window, which may have come from disk. */
  private Map<Long, byte[]> recent = Map.of();

  private KeptImage(Family family, int member) {
    this.family = family;
    this.member = member;
  }

  /** Closing the image closes the cells. */
  static KeptImage of(String step, ComputedImage source, KeptCells cells) throws IOException {
    List<ImageSource> members = new ArrayList<>(List.of(source));
    Family family = new Family(step, members, source.tileSize(), cells);
    KeptImage image = new KeptImage(family, 0);
    source
        .planes()
        .forEach(
            (key, plane) -> {
              if (plane instanceof ComputedImage) {
                image.planes.put(key, new KeptImage(family, members.size()));
                members.add(plane);
              } else {
                image.planes.put(key, plane);
              }
            });
    return image;
  }

  @Override
  public ImageInfo info() {
    return family.members().get(member).info();
  }

  @Override
  public Map<String, ImageSource> planes() {
    return planes;
  }

  @Override
  public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    ImageInfo info = info();
    Encoding[] encodings = new Encoding[bands];
    Arrays.setAll(encodings, band -> info.metadata().encodingOf(firstBand + band, info.encoding()));
    forEachRow(
        window,
        firstBand,
        bands,
        (cell, from, band, to, count) ->
            SampleDecoder.toFloats(
                cell, from, ByteOrder.LITTLE_ENDIAN, encodings[band], out, to, count));
  }

  @Override
  public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
    int size = info().encoding().type().bytes();
    forEachRow(
        window,
        firstBand,
        bands,
        (cell, from, band, to, count) ->
            System.arraycopy(cell, from, out, to * size, count * size));
  }

  private void forEachRow(Window window, int firstBand, int bands, RowMover mover)
      throws IOException {
    ImageInfo info = info();
    info.requireInside(window, firstBand, bands);
    int size = info.encoding().type().bytes();
    int width = family.cell().width();
    int height = family.cell().height();
    Map<Long, byte[]> used = new HashMap<>();
    for (int y = window.y() / height * height; y < window.bottom(); y += height) {
      for (int x = window.x() / width * width; x < window.right(); x += width) {
        Window cell =
            new Window(
                x, y, Math.min(width, info.width() - x), Math.min(height, info.height() - y));
        byte[] samples = samples(cell);
        used.put(key(cell, member), samples);
        int left = Math.max(x, window.x());
        int count = Math.min(cell.right(), window.right()) - left;
        for (int band = 0; band < bands; band++) {
          for (int row = Math.max(y, window.y());
              row < Math.min(cell.bottom(), window.bottom());
              row++) {
            int from = ((firstBand + band) * cell.height() + row - y) * cell.width() + left - x;
            int to =
                (band * window.height() + row - window.y()) * window.width() + left - window.x();
            mover.move(samples, from * size, band, to, count);
          }
        }
      }
    }
    recent = used;
  }

  private byte[] samples(Window cell) throws IOException {
    byte[] samples = recent.get(key(cell, member));
    samples = samples != null ? samples : family.cells().find(key(cell, member));
    if (samples != null) {
      return samples;
    }
    for (int each = 0; each < family.members().size(); each++) {
      byte[] computed = compute(family.members().get(each), cell);
      family.cells().put(key(cell, each), computed);
      samples = each == member ? computed : samples;
    }
    return Objects.requireNonNull(samples);
  }

  private byte[] compute(ImageSource source, Window cell) throws IOException {
    ImageInfo info = source.info();
    byte[] samples =
        new byte[Math.toIntExact(cell.area() * info.bands() * info.encoding().type().bytes())];
    try {
      source.readStored(cell, 0, info.bands(), samples);
    } catch (BadInputException fault) {
      throw StepFaults.in(family.step(), fault);
    }
    return samples;
  }

  private long key(Window cell, int of) {
    return ((long) cell.y() * info().width() + cell.x()) * family.members().size() + of;
  }

  @Override
  public void close() throws IOException {
    family.cells().close();
  }
}
