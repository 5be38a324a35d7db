package io.skytile.formats.internal.write;

import io.skytile.formats.internal.fits.HduPlace;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageEncoder.EncodedRun;
import io.skytile.formats.internal.image.encode.ImageEncoder.Envelope;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.PlacedSink;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunSink;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.LocalStore;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.RowLayout;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * One image file that tasks write in parallel, each a full-width run of rows.
 *
 * <p>A task may run twice. In place it writes the same bytes again; otherwise each attempt has its
 * own parts, and only those named by a receipt are used.
 */
public final class ImageOutput implements Serializable {
  private static final long serialVersionUID = 1;

  private final String name;
  private final Path file;
  private final Path scratch;
  private final ImageSpec spec;
  private final ImageEncoder encoder;
  private final boolean inParts;

  /** Set if {@link #file} is only the draft of a cloud-optimised file, which goes to the target. */
  private final @Nullable CogFile cog;

  private final Path target;

  private ImageOutput(ImageOutput other) {
    this.cog = other.cog;
    this.target = other.target;
    this.name = other.name;
    this.file = other.file;
    this.scratch = other.scratch;
    this.spec = other.spec;
    this.encoder = other.encoder;
    this.inParts = true;
  }

  private ImageOutput(String name, Path file, Path scratch, ImageSpec spec, HduPlace place)
      throws OutputException {
    this.name = name;
    this.target = file;
    this.scratch = scratch;
    this.spec = spec;
    ImageEncoder asked = ImageFormat.encoder(name, spec, place);
    this.cog = spec.compression().cog() ? CogFile.of(name, scratch, spec) : null;
    this.file = cog == null ? file : new Path(scratch, newPartName());
    this.encoder =
        cog == null ? asked : ImageFormat.encoder(name, CogFile.draft(spec, spec.bounds()));
    this.inParts = false;
  }

  /** The image that is a staged output's result. Its format comes from the target's extension. */
  public static ImageOutput create(StagedOutput staged, ImageSpec spec) throws OutputException {
    return create(
        ByteSources.displayName(staged.target()), staged.result(), staged.scratch(), spec);
  }

  /**
   * An image at any place within a staging folder. Touches no file.
   *
   * @param name the final name, for messages and for its extension
   */
  public static ImageOutput create(String name, Path file, Path scratch, ImageSpec spec)
      throws OutputException {
    return new ImageOutput(name, file, scratch, spec, HduPlace.ALONE);
  }

  /** One HDU of a FITS file, in a file of its own until {@link HduPieces#join} takes it. */
  public static ImageOutput piece(String name, Path piece, ImageSpec spec, HduPlace place)
      throws OutputException {
    return new ImageOutput(name, piece, piece.getParent(), spec, place);
  }

  /** The same image, whose runs all go into parts. A resumed run can take those over. */
  public ImageOutput inParts() {
    return new ImageOutput(this);
  }

  public ImageSpec spec() {
    return spec;
  }

  /** Starts a run, in a task. */
  public RunWriter open(Configuration conf, int firstRow, int rows) throws IOException {
    Window run = new Window(0, firstRow, spec.width(), rows);
    if (!spec.bounds().contains(run) || firstRow % encoder.stripRows() != 0) {
      throw new IllegalArgumentException(run + " is not a run of " + name);
    }
    try {
      OutputStore store = OutputStore.of(conf, file);
      RowLayout layout = encoder.fixedLayout();
      RunSink sink;
      if (layout != null && store instanceof LocalStore && !inParts) {
        sink = PlacedSink.inPlace(Locations.onDisk(file), layout, run);
      } else if (layout != null && layout.planes() > 1) {
        sink = new SpooledSink(store, scratch, layout, run);
      } else {
        sink = new PartSink(store, scratch);
      }
      return new RunWriter(name, spec, run, encoder, sink);
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  /** Completes the staged file, given one receipt for each run, in any order. */
  public void assemble(Configuration conf, Collection<Receipt> receipts) throws OutputException {
    assemble(conf, receipts, Spreader.here(conf));
  }

  /** The same, with tasks for the further passes that a cloud-optimised file needs. */
  public void assemble(Configuration conf, Collection<Receipt> receipts, Spreader tasks)
      throws OutputException {
    List<Receipt> ordered = new ArrayList<>(receipts);
    ordered.sort(Comparator.comparingInt(receipt -> receipt.run().firstRow()));
    List<EncodedRun> runs = ordered.stream().map(Receipt::run).toList();
    checkCover(runs);
    try {
      OutputStore store = OutputStore.of(conf, file);
      Envelope envelope = encoder.envelope(runs);
      if (ordered.get(0).parts().isEmpty()) {
        completeInPlace(envelope, runs.stream().mapToLong(EncodedRun::bytes).sum());
      } else {
        joinParts(store, envelope, ordered);
      }
      if (cog != null) {
        store.join(cog.parts(conf, file, tasks), target);
      }
      for (Map.Entry<String, byte[]> sidecar : envelope.sidecars().entrySet()) {
        write(store, Locations.child(file.getParent(), sidecar.getKey()), sidecar.getValue());
      }
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  private void checkCover(List<EncodedRun> runs) throws OutputException {
    int next = 0;
    for (EncodedRun run : runs) {
      if (run.firstRow() != next) {
        throw uncovered(Math.min(next, run.firstRow()));
      }
      next += run.rows();
    }
    if (next != spec.height()) {
      throw uncovered(next);
    }
  }

  private OutputException uncovered(int row) {
    return new OutputException(
        name, "row " + row + " was not written exactly once", "Write every tile of the image.");
  }

  private void completeInPlace(Envelope envelope, long runBytes) throws IOException {
    try (FileChannel channel = FileChannel.open(Locations.onDisk(file), StandardOpenOption.WRITE)) {
      PlacedSink.surround(channel, 0, envelope, runBytes);
    }
  }

  private void joinParts(OutputStore store, Envelope envelope, List<Receipt> receipts)
      throws IOException {
    List<Path> parts = new ArrayList<>();
    addPart(store, envelope.head(), parts);
    for (int plane = 0; plane < receipts.get(0).parts().size(); plane++) {
      for (Receipt receipt : receipts) {
        parts.add(new Path(scratch, receipt.parts().get(plane)));
      }
    }
    addPart(store, envelope.tail(), parts);
    store.join(parts, file);
  }

  private void addPart(OutputStore store, byte[] bytes, List<Path> parts) throws IOException {
    if (bytes.length > 0) {
      Path part = new Path(scratch, newPartName());
      write(store, part, bytes);
      parts.add(part);
    }
  }

  static void write(OutputStore store, Path path, byte[] bytes) throws IOException {
    try (OutputStream out = store.create(path)) {
      out.write(bytes);
    }
  }

  static String newPartName() {
    return "part-" + UUID.randomUUID();
  }
}
