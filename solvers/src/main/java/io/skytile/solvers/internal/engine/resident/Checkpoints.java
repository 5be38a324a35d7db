package io.skytile.solvers.internal.engine.resident;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.OutputStore.Kind;
import io.skytile.solvers.internal.engine.resident.StateFiles.Part;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The folder {@code OUT.checkpoint}. Its manifest is replaced in one step once the state that it
 * names is whole, so a kill at any moment leaves the old checkpoint or the new one.
 */
final class Checkpoints {
  static final int VERSION = 1;
  static final String START_AGAIN = "Start again with --overwrite in place of --resume.";

  private static final String MANIFEST = "checkpoint.json";
  private static final String NEXT_MANIFEST = MANIFEST + ".new";
  private static final Pattern STATE_FOLDER = Pattern.compile("state-\\d+-\\p{XDigit}{8}");

  /**
   * What checkpoint.json holds.
   *
   * @param settings whatever must be the same for a run to continue
   * @param inputChecksum in hexadecimal, since JSON's readers round large numbers
   * @param state the name of the folder with the parts
   * @param progress the solver's own record
   */
  record Manifest(
      int version,
      Map<String, String> settings,
      int items,
      String inputChecksum,
      int iterations,
      String state,
      List<Part> parts,
      JsonNode progress) {}

  /** Loaded on first use, since most short runs never need it. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
  }

  private final OutputStore store;
  private final Path folder;
  private final Map<String, String> settings;
  private final int items;

  Checkpoints(Configuration conf, Path output, Map<String, String> settings, int items)
      throws IOException {
    this.store = OutputStore.of(conf, output);
    Path qualified = store.qualify(output);
    this.folder = Locations.child(qualified.getParent(), qualified.getName() + ".checkpoint");
    this.settings = new TreeMap<>(settings);
    this.items = items;
    if (store.kind(folder) != Kind.ABSENT && store.kind(folder) != Kind.FOLDER) {
      throw new OutputException(
          name(), "checkpoints go there, but it is no folder", "Rename it, or the output.");
    }
  }

  String name() {
    return ByteSources.displayName(folder);
  }

  Path child(String name) {
    return Locations.child(folder, name);
  }

  boolean exists() throws IOException {
    return store.kind(child(MANIFEST)) == Kind.FILE;
  }

  /** The last checkpoint, if any; refused unless this run can continue from it. */
  Optional<Manifest> read() throws IOException {
    if (!exists()) {
      return Optional.empty();
    }
    Manifest manifest;
    try (InputStream in = store.open(child(MANIFEST))) {
      JsonNode tree = Json.MAPPER.readTree(in);
      int version = tree.path("version").asInt();
      if (version > VERSION) {
        throw new BadInputException(
            name(),
            "it is a checkpoint of version " + version + ", and this skytile reads " + VERSION,
            "Resume with the skytile that wrote it.");
      } else if (version < 1) {
        throw StateFiles.damaged(name(), MANIFEST + " has no version");
      }
      manifest = Json.MAPPER.treeToValue(tree, Manifest.class);
    } catch (JacksonException malformed) {
      throw StateFiles.damaged(name(), MANIFEST + " is cut short or changed");
    }
    requireSameRun(manifest);
    return Optional.of(manifest);
  }

  private void requireSameRun(Manifest manifest) throws BadInputException {
    TreeSet<String> keys = new TreeSet<>(settings.keySet());
    keys.addAll(manifest.settings().keySet());
    for (String key : keys) {
      String then = manifest.settings().getOrDefault(key, "unset");
      String now = settings.getOrDefault(key, "unset");
      if (!then.equals(now)) {
        throw ofAnotherRun("%s %s, not %s".formatted(key, then, now));
      }
    }
    if (manifest.items() != items) {
      throw ofAnotherRun(manifest.items() + " items, not " + items);
    }
    int next = 0;
    for (Part part : manifest.parts()) {
      next = part.first() == next ? next + part.count() : -1;
    }
    if (next != items) {
      throw StateFiles.damaged(name(), "its parts do not cover the items");
    }
  }

  BadInputException ofAnotherRun(String difference) {
    return new BadInputException(
        name(),
        "it is the checkpoint of a run with " + difference,
        "Repeat that run's command, or start again with --overwrite in place of --resume.");
  }

  <P> P progress(Manifest manifest, Class<P> type) throws BadInputException {
    try {
      return Json.MAPPER.treeToValue(manifest.progress(), type);
    } catch (JacksonException malformed) {
      throw StateFiles.damaged(name(), "its progress cannot be read");
    }
  }

  /** Makes an empty folder for the next state, and returns its name. */
  String beginState(int iterations) throws IOException {
    String state = "state-" + iterations + "-" + UUID.randomUUID().toString().substring(0, 8);
    try {
      store.makeFolders(child(state));
    } catch (IOException failure) {
      throw OutputException.of(name(), failure);
    }
    return state;
  }

  Manifest commit(String state, List<Part> parts, long checksum, int iterations, Object progress)
      throws IOException {
    Manifest manifest =
        new Manifest(
            VERSION,
            settings,
            items,
            Long.toHexString(checksum),
            iterations,
            state,
            parts,
            Json.MAPPER.valueToTree(progress));
    try {
      try (OutputStream out = store.create(child(NEXT_MANIFEST))) {
        Json.MAPPER.writerWithDefaultPrettyPrinter().writeValue(out, manifest);
      }
      if (exists()) {
        store.replace(child(NEXT_MANIFEST), child(MANIFEST));
      } else {
        store.move(child(NEXT_MANIFEST), child(MANIFEST));
      }
      deleteStatesExcept(state);
    } catch (IOException failure) {
      throw OutputException.of(name(), failure);
    }
    return manifest;
  }

  /** Removes what checkpoints put there, and the folder if nothing else is in it. */
  void delete() throws IOException {
    if (store.kind(folder) == Kind.FOLDER) {
      store.delete(child(MANIFEST));
      store.delete(child(NEXT_MANIFEST));
      deleteStatesExcept("");
      if (store.list(folder).isEmpty()) {
        store.delete(folder);
      }
    }
  }

  private void deleteStatesExcept(String kept) throws IOException {
    for (String name : store.list(folder)) {
      if (STATE_FOLDER.matcher(name).matches() && !name.equals(kept)) {
        store.delete(child(name));
      }
    }
  }
}
