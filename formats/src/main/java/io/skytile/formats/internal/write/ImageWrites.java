package io.skytile.formats.internal.write;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.StagedOutput;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The driver's side of writing a job's images. Closing without a commit leaves no output; a ledger
 * keeps the finished images for a later run. Thread-safe.
 */
public final class ImageWrites implements Closeable {
  private final ImageResults results;
  private final Ledger ledger;
  private final LedgerRun run;
  private final StagedOutput staged;

  /** The runs of images that still lack some. */
  private final Map<Integer, List<Written>> partial = new HashMap<>();

  ImageWrites(ImageResults results) throws IOException {
    this.results = results;
    this.ledger = results.ledger();
    this.run = ledger.begin();
    try {
      this.staged = run.stage(file -> ledger.overwrites() || results.replaceable().contains(file));
    } catch (IOException failure) {
      try (run) {
        throw failure;
      }
    }
  }

  /** Makes the results' folders, and returns what tasks write to. */
  public RegionSink sink() throws OutputException {
    Set<Path> folders = new HashSet<>();
    try {
      for (String name : results.names()) {
        Path folder = Locations.child(root(), name).getParent();
        if (folders.add(folder)) {
          staged.store().makeFolders(folder);
        }
      }
    } catch (IOException failure) {
      throw OutputException.of(results.name(), failure);
    }
    return new RegionSink(results, root(), staged.scratch());
  }

  private Path root() {
    return results.target().isFolder() ? staged.result() : staged.result().getParent();
  }

  /** Completes and records each image whose last run is among these. One skipped run skips it. */
  public synchronized void add(Collection<Written> runs) throws IOException {
    for (Written written : runs) {
      BadInputException fault = written.skipped();
      if (fault != null) {
        ledger.skip(written.result(), fault);
      } else if (written.receipt() == null) {
        ledger.finish(
            written.result(),
            new InputResult(List.of(), written.files(), written.notes(), List.of()));
      } else {
        partial.computeIfAbsent(written.result(), result -> new ArrayList<>()).add(written);
        assembleIfWhole(written.result());
      }
    }
    run.flush();
  }

  private void assembleIfWhole(int result) throws IOException {
    List<Written> runs = Objects.requireNonNull(partial.get(result));
    List<Receipt> receipts = runs.stream().map(Written::receipt).filter(Objects::nonNull).toList();
    long rows = receipts.stream().mapToLong(receipt -> receipt.run().rows()).sum();
    ImageOutput output =
        runs.stream().map(Written::output).filter(Objects::nonNull).findFirst().orElse(null);
    if (output == null || rows < output.spec().height()) {
      return;
    }
    Configuration conf = results.target().conf();
    output.assemble(conf, receipts);
    partial.remove(result);
    List<String> notes = runs.stream().flatMap(each -> each.notes().stream()).distinct().toList();
    List<InputResult.Stored> files = RegionSink.stored(conf, root(), results.names().get(result));
    ledger.finish(result, new InputResult(List.of(), files, notes, List.of()));
  }

  /** Adds these runs, and commits. */
  public void commit(Collection<Written> runs) throws IOException {
    add(runs);
    commit();
  }

  /** Gives the images their names. If every one was skipped, the first cause is thrown. */
  public synchronized void commit() throws IOException {
    ledger.requireAnyGood();
    for (int result = 0; result < ledger.inputs(); result++) {
      if (ledger.isPending(result)) {
        throw new IllegalStateException("No task completed " + results.names().get(result));
      } else if (ledger.result(result).isEmpty()) {
        removeSkipped(results.names().get(result));
      }
    }
    run.commit("");
  }

  /** Also what an earlier run made of the input, while that was still good. */
  private void removeSkipped(String name) throws IOException {
    for (String file : ImageResults.files(name)) {
      staged.store().delete(Locations.child(root(), file));
      if (ledger.owns(file)) {
        staged.store().delete(Locations.child(results.path(), file));
      }
    }
  }

  @Override
  public void close() throws IOException {
    run.close();
  }
}
