package io.skytile.formats.internal.ledger;

import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Checksums of a file's pixels and of its headers, which tell a new frame from one that was
 * touched, relabelled or added to.
 *
 * @param text as the ledger keeps it: the number of images, and the two checksums
 */
public record Fingerprint(String text, Change change) implements Serializable {
  /** How a file differs from what it was. */
  public enum Change {
    NONE,
    HEADERS,
    FURTHER_IMAGES,
    PIXELS
  }

  private static final int SAMPLE_BYTES = 8192;
  private static final int BUFFER_BYTES = 1 << 18;

  /** Reads all pixels of the file at a path, and compares them with those that it had, if any. */
  public static Fingerprint of(Path path, PartFolder.@Nullable Done before, Configuration conf)
      throws IOException {
    List<String> prefixes = new ArrayList<>();
    CRC32 headers = new CRC32();
    try (ImageFile file = ImageFiles.open(path, conf)) {
      CRC32C pixels = new CRC32C();
      byte[] buffer = new byte[BUFFER_BYTES];
      try (ByteSource bytes =
          file.format() == Format.ENVI
              ? ByteSources.openStored(path, conf)
              : ByteSources.open(path, conf)) {
        // The layout of a gzipped file is that of the stream, headers and all.
        ImageFile plain = file.format() == Format.ENVI ? file : ImageFiles.open(bytes);
        for (ImageInfo image : plain.images()) {
          pixels.update(
              (image.index() + " " + image.bounds() + " " + image.encoding())
                  .getBytes(StandardCharsets.UTF_8));
          for (ByteRange range : plain.reader(image).layout().ranges(0, image.height())) {
            add(bytes, range, buffer, pixels);
          }
          prefixes.add(prefixes.size() + 1 + ":" + Long.toHexString(pixels.getValue()) + ":");
          FitsMetadata.toCards(image.metadata())
              .forEach(card -> headers.update(card.getBytes(StandardCharsets.UTF_8)));
        }
      }
    } catch (UncheckedIOException inLayout) {
      throw inLayout.getCause();
    }
    String all = prefixes.isEmpty() ? "0::" : prefixes.get(prefixes.size() - 1);
    String text = all + Long.toHexString(headers.getValue());
    if (before == null) {
      return new Fingerprint(text, Change.PIXELS);
    }
    String known = before.fingerprint();
    if (!known.contains(":")) {
      return new Fingerprint(text, bySamples(path, before, conf));
    }
    if (known.startsWith(all)) {
      return new Fingerprint(text, known.equals(text) ? Change.NONE : Change.HEADERS);
    }
    return new Fingerprint(
        text,
        prefixes.stream().anyMatch(known::startsWith) ? Change.FURTHER_IMAGES : Change.PIXELS);
  }

  private static void add(ByteSource bytes, ByteRange range, byte[] buffer, CRC32C sum)
      throws IOException {
    for (long done = 0; done < range.length(); done += buffer.length) {
      int length = (int) Math.min(buffer.length, range.length() - done);
      bytes.read(range.offset() + done, buffer, 0, length);
      sum.update(buffer, 0, length);
    }
  }

  /** The first release kept only a checksum of a file's start, middle and end. */
  private static Change bySamples(Path path, PartFolder.Done before, Configuration conf)
      throws IOException {
    CRC32 checksum = new CRC32();
    byte[] sample = new byte[(int) Math.min(before.size(), SAMPLE_BYTES)];
    try (ByteSource stored = ByteSources.openStored(path, conf)) {
      for (int half = 0; half <= 2 && before.size() <= stored.length(); half++) {
        stored.read(half * (before.size() - sample.length) / 2, sample, 0, sample.length);
        checksum.update(sample);
      }
      if (!Long.toHexString(checksum.getValue()).equals(before.fingerprint())) {
        return Change.PIXELS;
      }
      return stored.length() == before.size() ? Change.NONE : Change.FURTHER_IMAGES;
    }
  }
}
