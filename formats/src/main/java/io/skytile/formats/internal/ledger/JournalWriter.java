package io.skytile.formats.internal.ledger;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.table.TableParts.Chunk;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.function.IOConsumer;

/**
 * Writes a journal: a head, then a line of JSON for each input. docs/unattended.md states the keys;
 * a change that an older reader would misread needs a new {@link #VERSION}.
 */
final class JournalWriter implements Closeable {
  static final String FORMAT = "skytile ledger";
  static final int VERSION = 1;

  private static final JsonFactory JSON = new JsonFactory().setRootValueSeparator(null);

  private final JsonGenerator json;

  JournalWriter(OutputStream out) throws IOException {
    json = JSON.createGenerator(out);
  }

  void write(JournalHeader head) throws IOException {
    json.writeStartObject();
    json.writeStringField("format", FORMAT);
    json.writeNumberField("version", VERSION);
    json.writeStringField("state", head.state().name().toLowerCase(Locale.ROOT));
    json.writeObjectFieldStart("settings");
    for (Map.Entry<String, String> setting : new TreeMap<>(head.settings()).entrySet()) {
      json.writeStringField(setting.getKey(), setting.getValue());
    }
    json.writeEndObject();
    writeText("application", head.application());
    if (head.overwrite()) {
      json.writeBooleanField("overwrite", true);
    }
    writeText("output", head.output());
    writeText("digest", head.digest());
    endLine();
  }

  void write(JournalEntry line) throws IOException {
    json.writeStartObject();
    json.writeStringField("input", line.stamp().name());
    json.writeNumberField("size", line.stamp().size());
    json.writeNumberField("modified", line.stamp().modified());
    writeText("others", line.stamp().others());
    BadInputException fault = line.fault();
    if (fault != null) {
      json.writeObjectFieldStart("skipped");
      json.writeStringField("file", fault.file());
      json.writeStringField("cause", fault.reason());
      json.writeStringField("remedy", fault.remedy());
      json.writeBooleanField("unopened", line.unopened());
      json.writeEndObject();
    }
    writeList("frames", line.result().frames(), this::writeRows);
    writeList("files", line.result().files(), this::writeFile);
    writeList("notes", line.result().notes(), json::writeString);
    writeList("details", line.result().details(), json::writeString);
    endLine();
  }

  private void writeRows(InputResult.Rows rows) throws IOException {
    json.writeStartObject();
    json.writeNumberField("index", rows.index());
    writeList("chunks", rows.chunks(), this::writeChunk);
    json.writeEndObject();
  }

  private void writeChunk(Chunk chunk) throws IOException {
    json.writeStartObject();
    writeText("part", chunk.part());
    json.writeNumberField("offset", chunk.offset());
    json.writeNumberField("length", chunk.length());
    json.writeNumberField("rows", chunk.rows());
    json.writeEndObject();
  }

  private void writeFile(InputResult.Stored file) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", file.name());
    json.writeNumberField("size", file.size());
    json.writeNumberField("modified", file.modified());
    json.writeEndObject();
  }

  private <T> void writeList(String key, List<T> items, IOConsumer<T> writer) throws IOException {
    if (!items.isEmpty()) {
      json.writeArrayFieldStart(key);
      for (T item : items) {
        writer.accept(item);
      }
      json.writeEndArray();
    }
  }

  private void writeText(String key, String value) throws IOException {
    if (!value.isEmpty()) {
      json.writeStringField(key, value);
    }
  }

  private void endLine() throws IOException {
    json.writeEndObject();
    json.writeRaw('\n');
  }

  /** After this, the lines so far survive the death of this process. */
  void flush() throws IOException {
    json.flush();
  }

  @Override
  public void close() throws IOException {
    // A line that a full disk cut short must not be completed with brackets.
    json.disable(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT).close();
  }
}
