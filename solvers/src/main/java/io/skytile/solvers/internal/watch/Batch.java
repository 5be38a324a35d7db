package io.skytile.solvers.internal.watch;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.Fingerprint;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.run.Attempt;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.watch.Inbox.Arrival;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.HostPacker;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Turns some arrivals into one part, which holds only images that no earlier part does. */
final class Batch {
  /**
   * What became of the files. One that is neither done nor failed changed while it was read.
   *
   * @param frames the images that the part holds
   */
  record Result(
      List<Arrival> done,
      Map<Arrival, BadInputException> failed,
      List<Outcome.Frame> frames,
      List<String> warnings) {}

  private final Configuration conf;
  private final PartFolder.Writing folder;
  private final List<Arrival> arrivals;
  private final Map<String, PartFolder.Done> records = new LinkedHashMap<>();
  private final Map<Arrival, BadInputException> failed = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  /**
   * A file's content.
   *
   * @param known its images that are in earlier parts
   * @param touched whether its pixels are all as they were then
   */
  private record Content(
      Arrival arrival, String fingerprint, List<Integer> known, boolean touched) {}

  Batch(Configuration conf, PartFolder.Writing folder, List<Arrival> arrivals) {
    this.conf = conf;
    this.folder = folder;
    this.arrivals = arrivals;
  }

  Result run(TaskEngine engine, BatchTask task) throws IOException {
    List<Content> unread = new ArrayList<>();
    for (Content content : contents(engine)) {
      if (content.touched()) {
        record(content, List.of());
      } else {
        unread.add(content);
      }
    }
    Path draft = folder.draft(task.format().extension());
    List<InputFile> inputs = unread.stream().map(content -> content.arrival().file()).toList();
    Map<String, Content> byName = new HashMap<>();
    unread.forEach(content -> byName.put(content.arrival().file().name(), content));
    Outcome part = Outcome.of("", List.of());
    try {
      if (!inputs.isEmpty()) {
        part =
            task.run(
                engine,
                inputs,
                draft,
                (taken, ledger) ->
                    review(
                        taken.stream()
                            .map(file -> Objects.requireNonNull(byName.get(file.name())))
                            .toList(),
                        ledger));
      }
      for (Outcome.Skipped skip : part.skipped()) {
        fail(
            byName.get(skip.file()),
            new BadInputException(skip.file(), skip.cause(), skip.remedy()));
      }
    } catch (BadInputException noneGood) {
      failAll(byName, noneGood);
    }
    folder.publish(part.frames().isEmpty() ? null : draft, records);
    warnings.addAll(part.warnings());
    List<Arrival> done =
        arrivals.stream().filter(at -> records.containsKey(at.file().name())).toList();
    return new Result(done, failed, part.frames(), warnings);
  }

  /** The other faults ride on the first. One of a file that all frames need ends the job. */
  private void failAll(Map<String, Content> byName, BadInputException first) throws IOException {
    Map<String, BadInputException> faults = new HashMap<>(Map.of(first.file(), first));
    for (Throwable other : first.getSuppressed()) {
      if (other instanceof BadInputException fault) {
        faults.putIfAbsent(fault.file(), fault);
      }
    }
    if (Collections.disjoint(faults.keySet(), byName.keySet())) {
      throw first;
    }
    for (BadInputException fault : faults.values()) {
      fail(byName.get(fault.file()), fault);
    }
  }

  private void fail(@Nullable Content content, BadInputException fault) throws IOException {
    if (content != null && isSteady(content.arrival().file(), new FileTree(conf))) {
      failed.putIfAbsent(content.arrival(), fault);
    }
  }

  /** A file whose checksums a task is to take. */
  private record Unknown(int arrival, String path, PartFolder.@Nullable Done before)
      implements Serializable {}

  /** Of the files that can be read. Each is read in full, so this runs where their bytes are. */
  private List<Content> contents(TaskEngine engine) throws IOException {
    SortedMap<Integer, Content> contents = new TreeMap<>();
    List<Placed<Unknown>> files = new ArrayList<>();
    for (int index = 0; index < arrivals.size(); index++) {
      InputFile file = arrivals.get(index).file();
      FileEntry entry = file.entry();
      if (file.set() != null) {
        contents.put(
            index, new Content(arrivals.get(index), InputStamp.text(entry), List.of(), false));
      } else {
        Unknown unknown =
            new Unknown(index, entry.path().toString(), folder.find(file.name()).orElse(null));
        files.add(
            new Placed<>(
                unknown, entry.blocks().footprint(List.of(new ByteRange(0, entry.length())))));
      }
    }
    long bytes = arrivals.stream().mapToLong(Arrival::cost).sum();
    List<Placed<List<Unknown>>> tasks =
        HostPacker.pack(
                files, Placed::footprint, SplitPlanner.packBytes(bytes, engine.parallelism()))
            .stream()
            .map(
                pack ->
                    new Placed<>(
                        pack.stream().map(Placed::input).toList(),
                        Footprint.sum(pack.stream().map(Placed::footprint).toList())))
            .toList();
    for (List<Attempt<Fingerprint>> pack : engine.collect(tasks, Batch::fingerprints)) {
      for (Attempt<Fingerprint> attempt : pack) {
        Arrival arrival = arrivals.get(attempt.input());
        if (attempt.result() != null) {
          contents.put(attempt.input(), content(arrival, attempt.result()));
        } else if (isSteady(arrival.file(), new FileTree(conf))) {
          failed.put(arrival, Objects.requireNonNull(attempt.fault()));
        }
      }
    }
    return List.copyOf(contents.values());
  }

  private static List<Attempt<Fingerprint>> fingerprints(List<Unknown> pack, TaskScope scope)
      throws IOException {
    List<Attempt<Fingerprint>> found = new ArrayList<>();
    for (Unknown file : pack) {
      found.add(
          Attempt.of(
              file.arrival(),
              scope,
              unused ->
                  Fingerprint.of(new Path(file.path()), file.before(), scope.configuration())));
    }
    return found;
  }

  private Content content(Arrival arrival, Fingerprint now) {
    String name = arrival.file().name();
    if (now.change() == Fingerprint.Change.PIXELS) {
      return new Content(arrival, now.text(), List.of(), false);
    }
    if (now.change() == Fingerprint.Change.HEADERS) {
      warnings.add(name + ": only its header is new, so its rows stay as they were");
    }
    List<Integer> known = folder.find(name).orElseThrow().images();
    return new Content(
        arrival, now.text(), known, now.change() != Fingerprint.Change.FURTHER_IMAGES);
  }

  /** Takes out of the part what is known already, or may have been read half-written. */
  private void review(List<Content> contents, Ledger ledger) throws IOException {
    FileTree tree = new FileTree(conf);
    List<Boolean> steady = InParallel.map(contents, at -> isSteady(at.arrival().file(), tree));
    for (int input = 0; input < contents.size(); input++) {
      Content content = contents.get(input);
      Optional<BadInputException> fault = ledger.fault(input);
      if (!steady.get(input)) {
        ledger.keepImages(input, image -> false);
      } else if (fault.isPresent()) {
        failed.put(content.arrival(), fault.get());
      } else {
        ledger.keepImages(input, image -> !content.known().contains(image));
        record(content, ledger.result(input).orElse(InputResult.NOTHING).frames());
      }
    }
  }

  private static boolean isSteady(InputFile file, FileTree tree) throws IOException {
    try {
      return file.set() != null
          || tree.find(file.entry().path())
              .filter(now -> Inbox.same(file, new InputFile(now, "")))
              .isPresent();
    } catch (BadInputException denied) {
      // Reading it has failed for the same reason.
      return true;
    }
  }

  private void record(Content content, List<InputResult.Rows> added) {
    InputFile file = content.arrival().file();
    if (content.known().isEmpty() && !added.isEmpty() && folder.find(file.name()).isPresent()) {
      warnings.add(file.name() + " has new content. Earlier parts keep the rows of its old one.");
    }
    List<Integer> images =
        Stream.concat(content.known().stream(), added.stream().map(InputResult.Rows::index))
            .toList();
    records.put(
        file.name(),
        new PartFolder.Done(
            file.entry().length(), file.entry().modifiedMillis(), content.fingerprint(), images));
  }
}
