package io.skytile.formats.internal.ledger;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.table.TableParts.Chunk;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a journal up to its end, or to the line that a kill or a full disk cut short. */
final class JournalReader implements Closeable {
  interface Taker {
    void accept(JournalEntry line) throws IOException;
  }

  private static final ObjectMapper JSON = new ObjectMapper();

  private final String name;
  private final BufferedReader lines;

  /** Part names and notes repeat from line to line. */
  private final Map<String, String> shared = new HashMap<>();

  JournalReader(String name, InputStream in) {
    this.name = name;
    this.lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
  }

  /** Empty if the run died before it had written one. */
  Optional<JournalHeader> head() throws IOException {
    JsonNode head = next();
    if (head == null || !head.path("format").asText().equals(JournalWriter.FORMAT)) {
      return Optional.empty();
    }
    int version = head.path("version").asInt();
    if (version > JournalWriter.VERSION) {
      throw new BadInputException(
          name,
          "it has ledger version " + version + ", and this skytile reads " + JournalWriter.VERSION,
          "Use a newer skytile, or start again without --resume.");
    }
    Map<String, String> settings = new TreeMap<>();
    head.path("settings")
        .properties()
        .forEach(at -> settings.put(at.getKey(), at.getValue().asText()));
    return Arrays.stream(JournalHeader.State.values())
        .filter(state -> state.name().equalsIgnoreCase(head.path("state").asText()))
        .findAny()
        .map(
            state ->
                new JournalHeader(
                    state,
                    settings,
                    head.path("application").asText(),
                    head.path("overwrite").asBoolean(),
                    head.path("output").asText(),
                    head.path("digest").asText()));
  }

  /** Hands over the lines after the head. */
  void forEach(Taker taker) throws IOException {
    for (JsonNode line; (line = next()) != null; ) {
      InputStamp stamp =
          new InputStamp(
              line.path("input").asText(),
              line.path("size").asLong(),
              line.path("modified").asLong(),
              line.path("others").asText());
      InputResult result =
          new InputResult(
              list(line.path("frames"), this::rows),
              list(line.path("files"), JournalReader::file),
              list(line.path("notes"), this::text),
              list(line.path("details"), this::text));
      JsonNode skipped = line.path("skipped");
      taker.accept(
          new JournalEntry(
              stamp,
              result,
              skipped.isObject() ? fault(skipped) : null,
              skipped.path("unopened").asBoolean()));
    }
  }

  private static BadInputException fault(JsonNode skipped) {
    return new BadInputException(
        skipped.path("file").asText(),
        skipped.path("cause").asText(),
        skipped.path("remedy").asText());
  }

  private InputResult.Rows rows(JsonNode frame) {
    return new InputResult.Rows(
        frame.path("index").asInt(), list(frame.path("chunks"), this::chunk));
  }

  private Chunk chunk(JsonNode chunk) {
    return new Chunk(
        text(chunk.path("part")),
        chunk.path("offset").asLong(),
        chunk.path("length").asLong(),
        chunk.path("rows").asInt());
  }

  private static InputResult.Stored file(JsonNode file) {
    return new InputResult.Stored(
        file.path("name").asText(), file.path("size").asLong(), file.path("modified").asLong());
  }

  private String text(JsonNode text) {
    return shared.computeIfAbsent(text.asText(), first -> first);
  }

  private static <T> List<T> list(JsonNode array, Function<JsonNode, T> item) {
    List<T> items = new ArrayList<>(array.size());
    array.forEach(node -> items.add(item.apply(node)));
    return List.copyOf(items);
  }

  private @Nullable JsonNode next() throws IOException {
    String line = lines.readLine();
    try {
      JsonNode node = line == null ? null : JSON.readTree(line);
      return node != null && node.isObject() ? node : null;
    } catch (JacksonException cutShort) {
      return null;
    }
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
