package io.skytile.formats.testing;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A whole image in memory, as little-endian samples, band after band. */
public record StoredImage(ImageSpec spec, byte[] samples) {
  public static final Configuration CONF = new Configuration();

  public static Path path(java.nio.file.Path file) {
    return new Path("file", null, file.toAbsolutePath().toString());
  }

  /** Stretches of flat, smooth and arbitrary values, with the type's extremes, for every codec. */
  public static StoredImage random(int width, int height, int bands, SampleType type, long seed) {
    Random random = new Random(seed);
    int size = type.isComplex() ? type.bytes() / 2 : type.bytes();
    byte[] samples = new byte[width * height * bands * type.bytes()];
    boolean floats = type.name().contains("FLOAT");
    for (int at = 0; at < samples.length; at += size) {
      long top = 1L << (8 * size - 1);
      long whole =
          switch (at / size / 70 % 5) {
            case 0 -> random.nextLong();
            case 1 -> 100 + random.nextInt(7);
            case 2 -> 42;
            case 3 -> random.nextInt(40) == 0 ? random.nextInt(30_000) : 0;
            default -> new long[] {0, -1, top, top - 1}[random.nextInt(4)];
          };
      double real = random.nextInt(50) == 0 ? Double.NaN : whole / 7.0;
      long bits = size == 4 ? Float.floatToIntBits((float) real) : Double.doubleToLongBits(real);
      SampleBytes.put(samples, at, size, floats ? bits : whole);
    }
    return new StoredImage(
        ImageSpec.of(width, height, bands, Encoding.of(type), Metadata.NONE), samples);
  }

  /** The first image of a file. */
  public static StoredImage read(Configuration conf, Path path) throws IOException {
    try (ImageFile file = ImageFiles.open(path, conf)) {
      ImageInfo image = file.images().get(0);
      ImageSpec spec = ImageSpec.like(image);
      byte[] samples = new byte[(int) spec.bandRowBytes() * spec.height() * spec.bands()];
      file.reader(image).readStored(image.bounds(), 0, image.bands(), samples);
      return new StoredImage(spec, samples);
    }
  }

  public static StoredImage read(java.nio.file.Path file) throws IOException {
    return read(CONF, path(file));
  }

  public StoredImage with(Compression compression) {
    return new StoredImage(spec.withCompression(compression), samples);
  }

  public StoredImage with(Metadata metadata) {
    return new StoredImage(spec.withMetadata(metadata), samples);
  }

  public StoredImage with(Encoding encoding) {
    ImageSpec encoded =
        ImageSpec.of(spec.width(), spec.height(), spec.bands(), encoding, spec.metadata());
    return new StoredImage(encoded.withCompression(spec.compression()), samples);
  }

  public byte[] crop(Window window) {
    int bytes = spec.encoding().type().bytes();
    int length = window.width() * bytes;
    byte[] crop = new byte[length * window.height() * spec.bands()];
    for (int row = 0; row < window.height() * spec.bands(); row++) {
      int y = row / window.height() * spec.height() + window.y() + row % window.height();
      System.arraycopy(
          samples, (y * spec.width() + window.x()) * bytes, crop, row * length, length);
    }
    return crop;
  }

  /** Writes a few runs, and returns the file. */
  public java.nio.file.Path write(java.nio.file.Path file) throws IOException {
    write(CONF, path(file), spec.height() / 3 + 1, new TileSize(spec.width() / 2 + 1, 5));
    return file;
  }

  /** Writes the runs from the bottom up, as tasks may finish in any order. */
  public void write(Configuration conf, Path file, int runRows, TileSize tile) throws IOException {
    try (StagedOutput staged = StagedOutput.begin(conf, file, true)) {
      ImageOutput output = ImageOutput.create(staged, spec);
      List<Receipt> receipts = new ArrayList<>();
      for (int top = (spec.height() - 1) / runRows * runRows; top >= 0; top -= runRows) {
        receipts.add(writeRun(conf, output, top, Math.min(runRows, spec.height() - top), tile));
      }
      output.assemble(conf, receipts);
      staged.commit();
    }
  }

  public Receipt writeRun(Configuration conf, ImageOutput output, int top, int rows, TileSize size)
      throws IOException {
    try (RunWriter out = output.open(conf, top, rows)) {
      Window run = new Window(0, top, spec.width(), rows);
      for (Tile tile : new TileGrid(spec.bounds(), run, size, 0, 0)) {
        out.writeStored(tile.core(), crop(tile.core()));
      }
      return out.finish();
    }
  }
}
