package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Escapes;
import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.store.OutputStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Finds the results of a job's earlier runs among its inputs, where an output lies in an input
 * folder. A file of the user's in the output's place stays an input, which no result may replace.
 */
final class OwnOutputs {
  private final Configuration conf;
  private final RunFiles files;
  private final ResultSettings settings;

  OwnOutputs(Configuration conf, RunFiles files, ResultSettings settings) {
    this.conf = conf;
    this.files = files;
    this.settings = settings;
  }

  /** The inputs that are no such results; all, if the user asked for nothing else. */
  List<InputFile> without(List<InputFile> listed) throws IOException {
    Set<InputFile> own = Collections.newSetFromMap(new IdentityHashMap<>());
    for (String output : listed.size() > 1 ? files.outputs() : List.<String>of()) {
      own.addAll(writtenTo(Locations.resolve(output, conf), listed));
    }
    return own.size() == listed.size()
        ? listed
        : listed.stream().filter(file -> !own.contains(file)).toList();
  }

  private List<InputFile> writtenTo(Path output, List<InputFile> listed) throws IOException {
    List<InputFile> inside = inside(output, listed);
    if (inside.isEmpty()) {
      return inside;
    }
    RunPolicy sameJob =
        new RunPolicy(false, RunPolicy.Mode.RESUME_IF_SAME, settings.byName(), "", fault -> {});
    String folder = ByteSources.displayName(output) + "/";
    // The ledger spares opening each result.
    Ledger ledger =
        files.hasFolder() ? Ledger.ofFolder(conf, output, sameJob, false, List.of()) : null;
    List<Boolean> own =
        InParallel.map(
            inside,
            file ->
                file.set() != null
                    || (ledger != null
                        && file.name().startsWith(folder)
                        && ledger.owns(file.name().substring(folder.length())))
                    || saysItWasWrittenTo(output, file));
    return IntStream.range(0, own.size()).filter(own::get).mapToObj(inside::get).toList();
  }

  private List<InputFile> inside(Path output, List<InputFile> listed) throws IOException {
    OutputStore store = OutputStore.of(conf, output);
    OutputStore.Kind kind = store.kind(output);
    Map<Path, Boolean> folders = new HashMap<>();
    List<InputFile> inside = new ArrayList<>();
    for (InputFile file : kind == OutputStore.Kind.ABSENT ? List.<InputFile>of() : listed) {
      Path path = Section.strip(file.entry().path());
      if (kind != OutputStore.Kind.FOLDER) {
        if (path.getName().equals(output.getName()) && store.holds(output, path)) {
          inside.add(file);
        }
        continue;
      }
      Path folder = file.set() != null ? file.set().folder() : path.getParent();
      if (!folders.containsKey(folder)) {
        // A tile set is a result only if it is the output itself.
        folders.put(
            folder,
            store.holds(output, folder) && (file.set() == null || store.holds(folder, output)));
      }
      if (folders.getOrDefault(folder, false)) {
        inside.add(file);
      }
    }
    return inside;
  }

  /** By the command in its history. A table is no image, so it was never meant as an input. */
  private boolean saysItWasWrittenTo(Path output, InputFile input) throws IOException {
    try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
      if (file.images().isEmpty()) {
        return true;
      }
      String history =
          FitsMetadata.toCards(file.images().get(0).metadata()).stream()
              .filter(card -> card.startsWith("HISTORY "))
              .map(card -> card.substring("HISTORY ".length()))
              .collect(Collectors.joining());
      String last = history.substring(Math.max(0, history.lastIndexOf(settings.command() + " ")));
      return last.startsWith(settings.command()) && last.contains(Escapes.ascii(output.getName()));
    } catch (BadInputException unreadable) {
      return false;
    }
  }
}
