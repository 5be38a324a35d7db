package io.skytile.solvers.internal.watch;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.Fingerprint;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.watch.Inbox.Arrival;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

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
   * @param touched whether only its time has changed since then
   */
  private record Content(
      Arrival arrival, String fingerprint, List<Integer> known, boolean touched) {}

  Batch(Configuration conf, PartFolder.Writing folder, List<Arrival> arrivals) {
    this.conf = conf;
    this.folder = folder;
    this.arrivals = arrivals;
  }

  Result run(TaskEngine engine, BatchExtraction task) throws IOException {
    List<Content> unread = new ArrayList<>();
    InParallel.read(
        InParallel.positions(arrivals),
        index -> content(arrivals.get(index)),
        (index, content) -> {
          if (content.touched()) {
            record(content, List.of());
          } else {
            unread.add(content);
          }
        },
        (index, fault) -> failed.put(arrivals.get(index), fault));
    Path draft = folder.draft(task.format().extension());
    List<InputFile> inputs = unread.stream().map(content -> content.arrival().file()).toList();
    Outcome part = task.run(engine, inputs, draft, ledger -> review(unread, ledger));
    folder.publish(part.frames().isEmpty() ? null : draft, records);
    warnings.addAll(part.warnings());
    List<Arrival> done =
        arrivals.stream().filter(at -> records.containsKey(at.file().name())).toList();
    return new Result(done, failed, part.frames(), warnings);
  }

  private Content content(Arrival arrival) throws IOException {
    InputFile file = arrival.file();
    String fingerprint = Fingerprint.of(file, file.entry().length(), conf);
    PartFolder.Done before = folder.find(file.name()).orElse(null);
    return before != null && before.fingerprint().equals(Fingerprint.of(file, before.size(), conf))
        ? new Content(arrival, fingerprint, before.images(), before.size() == file.entry().length())
        : new Content(arrival, fingerprint, List.of(), false);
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
