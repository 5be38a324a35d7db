package io.skytile.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.skytile.yarn.internal.Journal;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/** Sends each line that the master prints to the client, and to the container's own log. */
public final class JournalStream extends OutputStream {
  /** The ResourceManager keeps every application's diagnosis in memory. */
  private static final int EXCERPT_CHARS = 2000;

  private final Journal.Writer journal;
  private final Journal.Kind kind;
  private final PrintStream log;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final StringBuilder excerpt = new StringBuilder();

  public JournalStream(Journal.Writer journal, Journal.Kind kind, PrintStream log) {
    this.journal = journal;
    this.kind = kind;
    this.log = log;
  }

  public PrintStream printer() {
    return new PrintStream(this, true, UTF_8);
  }

  /** The first lines printed. */
  public synchronized String excerpt() {
    return excerpt.toString();
  }

  @Override
  public synchronized void write(int b) {
    if (b != '\n') {
      line.write(b);
      return;
    }
    String text = line.toString(UTF_8);
    line.reset();
    log.println(text);
    journal.add(kind, text);
    if (excerpt.length() < EXCERPT_CHARS) {
      excerpt.append(text, 0, Math.min(text.length(), EXCERPT_CHARS)).append('\n');
    }
  }
}
