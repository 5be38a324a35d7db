package io.skytile.solvers.internal.extract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.FitsEncoders;
import io.skytile.formats.internal.fits.FitsExtensions;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.solvers.internal.extract.catalogue.CheckImage;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The driver's part in check images: it checks their names, and in the end gives them those. */
final class CheckImageFiles {
  private final Configuration conf;
  private final List<CheckImage> checks;
  private final List<InputFile> inputs;
  private final Ledger ledger;
  private final boolean continues;
  private final Set<String> read = new HashSet<>();

  /**
   * Refuses names that clash with each other or the catalogue, and demanded ones that cannot be
   * written. Writes nothing.
   *
   * @param continues whether check images that skytile wrote earlier may be replaced
   */
  CheckImageFiles(
      Configuration conf,
      ExtractSettings settings,
      List<InputFile> inputs,
      Ledger ledger,
      boolean continues)
      throws IOException {
    this.conf = conf;
    this.checks = settings.checkImages();
    this.inputs = inputs;
    this.ledger = ledger;
    this.continues = continues;
    if (checks.isEmpty()) {
      return;
    }
    for (InputFile input : inputs) {
      read.add(input.name());
      for (String companion : settings.maps().filesOf(input.name())) {
        read.add(ByteSources.displayName(CompanionName.path(companion)));
      }
    }
    Map<String, String> owners = new HashMap<>(Map.of(ledger.outputName(), "the catalogue"));
    for (CheckImage check : checks) {
      for (int index = 0; index < inputs.size(); index++) {
        InputFile input = inputs.get(index);
        Path target = CompanionName.path(check.nameFor(input));
        String name = ByteSources.displayName(target);
        String what = "the " + check.kind() + " image of " + input.name();
        String owner = owners.putIfAbsent(name, what);
        if (owner != null && !owner.equals(what)) {
          throw new OutputException(
              name,
              "both " + owner + " and " + what + " would get that name",
              "Choose another name.");
        }
        if (check.demanded() && ledger.isPending(index)) {
          checkWritable(target, input);
        }
      }
    }
  }

  /** Moves the waiting images into place, those of one file as its extensions. Returns warnings. */
  List<String> publish(String folder) throws IOException {
    List<String> warnings = new ArrayList<>();
    for (int index = 0; index < checks.size(); index++) {
      OutputStore store = OutputStore.of(conf, new Path(folder));
      List<String> refusals = new ArrayList<>();
      for (Map.Entry<String, Waiting> file : waiting(store, folder, index).entrySet()) {
        Path target = CompanionName.path(file.getKey());
        try {
          checkWritable(target, file.getValue().input());
        } catch (OutputException refusal) {
          if (checks.get(index).demanded()) {
            throw refusal;
          }
          refusals.add(refusal.getMessage());
          continue;
        }
        copy(store, file.getValue().images(), target);
      }
      if (!refusals.isEmpty()) {
        String which =
            refusals.size() == 1 ? "A check image was" : refusals.size() + " check images were";
        warnings.add(which + " left out. " + refusals.get(0));
      }
    }
    return warnings;
  }

  private record Waiting(InputFile input, List<Path> images) {}

  /** By the names that they will get. An image that is not there was placed by an earlier run. */
  private Map<String, Waiting> waiting(OutputStore store, String folder, int check)
      throws IOException {
    Map<String, Waiting> byName = new LinkedHashMap<>();
    for (int index = 0; index < inputs.size(); index++) {
      InputFile input = inputs.get(index);
      for (InputResult.Rows frame : ledger.result(index).orElse(InputResult.NOTHING).frames()) {
        Path image = CheckImageWriter.waiting(folder, input.entry().path(), frame.index(), check);
        if (store.kind(image) == OutputStore.Kind.FILE) {
          byName
              .computeIfAbsent(
                  checks.get(check).nameFor(input), name -> new Waiting(input, new ArrayList<>()))
              .images()
              .add(image);
        }
      }
    }
    return byName;
  }

  private void checkWritable(Path target, InputFile input) throws IOException {
    String name = ByteSources.displayName(target);
    if (read.contains(name)) {
      throw new OutputException(name, "that would overwrite an input", "Choose another name.");
    }
    StagedOutput.check(conf, target, mayReplace(target), List.of(input.entry().path()));
  }

  private boolean mayReplace(Path target) throws IOException {
    if (ledger.overwrites()) {
      return true;
    }
    if (!continues || OutputStore.of(conf, target).kind(target) != OutputStore.Kind.FILE) {
      return false;
    }
    try (ImageFile file = ImageFiles.open(target, conf)) {
      return file.images().stream()
          .flatMap(image -> image.metadata().cards().stream())
          .anyMatch(card -> card.contains(CheckImageWriter.MARK));
    } catch (BadInputException notOurs) {
      return false;
    }
  }

  /** A copy, since the target may lie on another file system, and a killed run needs it again. */
  private void copy(OutputStore store, List<Path> images, Path target) throws IOException {
    try (StagedOutput staged = StagedOutput.begin(conf, target, mayReplace(target))) {
      try (OutputStream out = staged.create()) {
        if (images.size() > 1) {
          out.write(FitsEncoders.emptyPrimary());
        }
        for (Path image : images) {
          try (InputStream in = store.open(image)) {
            if (images.size() > 1) {
              FitsExtensions.append(in, out);
            } else {
              in.transferTo(out);
            }
          }
        }
      }
      staged.commit();
    }
  }
}
