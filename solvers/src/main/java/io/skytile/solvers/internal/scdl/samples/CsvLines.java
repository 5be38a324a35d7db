package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.SourceStream;
import io.skytile.formats.internal.io.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The lines of a text that hold something: no blank ones, comments, or a spreadsheet's "sep=". */
final class CsvLines {
  private static final int MOST_WIDE_BYTES = 256 << 20;

  private final BufferedReader reader;
  private int number;

  /** Text in UTF-16 or UTF-32 is decoded whole; any other streams, since digits are ASCII. */
  CsvLines(ByteSource source) throws IOException {
    byte[] start = source.start(16);
    boolean wide = new String(start, StandardCharsets.ISO_8859_1).indexOf('\0') >= 0;
    reader =
        new BufferedReader(
            wide
                ? new StringReader(TextFiles.read(source, MOST_WIDE_BYTES))
                : new InputStreamReader(new SourceStream(source), StandardCharsets.UTF_8),
            1 << 16);
  }

  /** Null at the end. */
  @Nullable String next() throws IOException {
    for (String line = reader.readLine(); line != null; line = reader.readLine()) {
      String text = ++number == 1 && line.startsWith("\ufeff") ? line.substring(1) : line;
      boolean empty = text.chars().allMatch(c -> c <= ' ' || c == ',' || c == ';');
      if (!empty && !text.stripLeading().startsWith("#") && !text.startsWith("sep=")) {
        return text;
      }
    }
    return null;
  }

  /** Of the line last returned, from 1. */
  int number() {
    return number;
  }
}
