package io.skytile.solvers.internal.stamps;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageEncoder.Envelope;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.npy.NpyHeader;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A float32 cube, in FITS or .npy, of which each task writes a run of whole planes. */
public final class CubeOutput {
  /** Writes the extensions that follow a FITS cube. */
  public interface Extensions {
    void write(OutputStream out) throws IOException;
  }

  /** Where tasks put their runs. */
  public record Parts(Path folder, String target) implements Serializable {
    /** Each attempt at a run has a file of its own. */
    public PartWriter create(Configuration conf) throws OutputException {
      String name = "part-" + UUID.randomUUID();
      try {
        Path file = Locations.child(folder, name);
        return new PartWriter(name, target, OutputStore.of(conf, file).create(file));
      } catch (IOException failure) {
        throw OutputException.of(target, failure);
      }
    }
  }

  /** One run of planes, which must not stay empty. */
  public record PartWriter(String name, String target, OutputStream out) implements Closeable {
    public void write(float[] plane) throws OutputException {
      ByteBuffer bytes = ByteBuffer.allocate(plane.length * Float.BYTES);
      bytes.asFloatBuffer().put(plane);
      try {
        out.write(bytes.array());
      } catch (IOException failure) {
        throw OutputException.of(target, failure);
      }
    }

    @Override
    public void close() throws OutputException {
      try {
        out.close();
      } catch (IOException failure) {
        throw OutputException.of(target, failure);
      }
    }
  }

  private final StagedOutput staged;
  private final String name;

  /** Stages the cube as the output of a run, whose commit gives it its name. */
  public CubeOutput(LedgerRun run, boolean overwrite) throws IOException {
    this.staged = run.stage(file -> overwrite);
    this.name = ByteSources.displayName(staged.target());
  }

  /** Refuses a target that is in the way, or whose extension is not that of FITS or .npy. */
  public static void check(Configuration conf, Path target, boolean overwrite, List<Path> inputs)
      throws OutputException {
    if (!target.getName().toLowerCase(Locale.ROOT).matches(".*\\.(fits?|fts|npy)")) {
      throw new OutputException(
          ByteSources.displayName(target),
          "stamps are written as FITS or .npy",
          "Give a name that ends in .fits or .npy.");
    }
    StagedOutput.check(conf, target, overwrite, inputs);
  }

  public Parts parts() {
    return new Parts(staged.scratch(), name);
  }

  /**
   * Joins the runs into the staged file. A .npy file has no metadata and no extensions.
   *
   * @param axes planes, height and width; or, for a plain image, the last two
   * @param runs the names of the parts, in order
   */
  public void join(List<Integer> axes, Metadata metadata, List<String> runs, Extensions extensions)
      throws IOException {
    List<Path> files = new ArrayList<>();
    try {
      boolean npy = name.toLowerCase(Locale.ROOT).endsWith(".npy");
      Envelope fits = npy ? null : envelope(axes, metadata);
      try (OutputStream out = create("head", files)) {
        out.write(fits == null ? NpyHeader.ofBigEndianFloats(axes) : fits.head());
      }
      runs.forEach(run -> files.add(Locations.child(staged.scratch(), run)));
      if (fits != null) {
        try (OutputStream out = create("tail", files)) {
          out.write(fits.tail());
          extensions.write(out);
        }
      }
      staged.store().join(files, staged.result());
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  private OutputStream create(String part, List<Path> files) throws IOException {
    Path file = Locations.child(staged.scratch(), part);
    files.add(file);
    return staged.store().create(file);
  }

  private Envelope envelope(List<Integer> axes, Metadata metadata) throws IOException {
    boolean cube = axes.size() == 3;
    int planes = cube ? axes.get(0) : 1;
    List<String> cards = new ArrayList<>(metadata.cards());
    if (cube && Cards.of(cards).integer("NAXIS").isEmpty()) {
      // The encoder keeps a third axis of length 1 only if the source declared it.
      cards.addAll(0, List.of("NAXIS   = 3", "NAXIS3  = " + planes));
    }
    ImageSpec spec =
        ImageSpec.of(
            axes.get(axes.size() - 1),
            axes.get(axes.size() - 2),
            planes,
            Encoding.of(SampleType.FLOAT32),
            metadata.withCards(cards));
    return ImageFormat.encoder(name, spec).envelope(List.of());
  }
}
