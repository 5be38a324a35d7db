package io.skytile.formats.internal.ledger;

import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import java.io.IOException;
import java.util.zip.CRC32;
import org.apache.hadoop.conf.Configuration;

/** A checksum of a file's start, middle and end, which tells a new frame from a touched one. */
public final class Fingerprint {
  private static final int SAMPLE_BYTES = 8192;

  private Fingerprint() {}

  /** Of the file's first {@code size} bytes, so that it stays the same when the file grows. */
  public static String of(InputFile file, long size, Configuration conf) throws IOException {
    if (file.set() != null || size > file.entry().length()) {
      return InputStamp.text(file.entry());
    }
    CRC32 checksum = new CRC32();
    byte[] sample = new byte[(int) Math.min(size, SAMPLE_BYTES)];
    try (ByteSource stored = ByteSources.openStored(file.entry().path(), conf)) {
      for (int half = 0; half <= 2; half++) {
        stored.read(half * (size - sample.length) / 2, sample, 0, sample.length);
        checksum.update(sample);
      }
    }
    return Long.toHexString(checksum.getValue());
  }
}
