package io.skytile.solvers.internal.align;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.ops.align.Align;
import io.skytile.solvers.internal.ops.align.Solution;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.ImagePlan;
import io.skytile.solvers.internal.run.ImageWork;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Regions;
import io.skytile.solvers.internal.run.Sink;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Writes a .head file for each input in place of its image, with a block for each chip. */
public final class HeadSink implements Sink {
  private static final long TASK_HEAP_BYTES = 192 << 20;

  /** Until an input is complete, its result holds the text of its blocks behind this mark. */
  private static final String BLOCK = "block ";

  private final List<InputFile> inputs;
  private final Align align;
  private final ImageResults results;
  private @Nullable StagedOutput staged;

  /** Names the files in a folder, and refuses any that may not be written. */
  public HeadSink(List<InputFile> inputs, Align align, ImageTarget folder) throws IOException {
    this.inputs = inputs;
    this.align = align;
    for (InputFile input : inputs) {
      if (!Section.suffixOf(input.name()).isEmpty()) {
        throw new BadInputException(
            input.name(),
            "a .head file describes whole images",
            "Leave out the section or --head.");
      }
      if (!input.selector().isEmpty()) {
        throw new BadInputException(
            input.name(),
            "a .head file describes all of its images",
            "Leave out [" + input.selector() + "] or --head.");
      }
    }
    results = folder.sidecars(inputs, ".head");
  }

  public Job job() throws IOException {
    ImagePlan.Needs needs =
        new ImagePlan.Needs(
            ImageChoice.SCIENCE, align.surveyPasses(), 0, SplitPlanner.WANTED_PACKS);
    ImagePlan plan =
        new ImagePlan(results.target().conf(), Chain.of(inputs).wholeFiles(), ledger(), needs);
    ledger().requireAnyGood();
    return new ImageJob(plan, this, TASK_HEAP_BYTES);
  }

  @Override
  public Ledger ledger() {
    return results.ledger();
  }

  @Override
  public ImageWork<InputResult> begin(LedgerRun run) throws IOException {
    staged = run.stage(file -> ledger().overwrites() || results.replaceable().contains(file));
    Align operation = align;
    return image -> block(image, operation);
  }

  private static InputResult block(Regions image, Align align) throws IOException {
    ImageInfo info = image.info();
    if (image.files().file(image.recipe().origin().path()).format() != Format.FITS) {
      throw new BadInputException(
          info.file(), "only FITS files are read with a .head file", "Leave out --head.");
    }
    Solution solution = align.solve(image);
    StringBuilder text = new StringBuilder(BLOCK);
    solution
        .cardsOver(info.metadata())
        .forEach(card -> text.append(card.stripTrailing()).append('\n'));
    text.append("END     \n");
    return new InputResult(
        List.of(), List.of(), List.of(), List.of(text.toString(), solution.finding(info.index())));
  }

  @Override
  public InputResult complete(int input, InputResult images) throws IOException {
    Map<Boolean, List<String>> details =
        images.details().stream().collect(Collectors.groupingBy(line -> line.startsWith(BLOCK)));
    byte[] text =
        details.getOrDefault(true, List.of()).stream()
            .map(block -> block.substring(BLOCK.length()))
            .collect(Collectors.joining())
            .getBytes(StandardCharsets.US_ASCII);
    StagedOutput output = Objects.requireNonNull(staged);
    String name = results.names().get(input);
    Path file = Locations.child(output.result(), name);
    try {
      output.store().makeFolders(file.getParent());
      try (OutputStream out = output.store().create(file)) {
        out.write(text);
      }
    } catch (IOException failure) {
      throw OutputException.of(results.name() + name, failure);
    }
    InputResult.Stored stored =
        new InputResult.Stored(name, text.length, InputResult.Stored.ANY_TIME);
    return new InputResult(
        List.of(), List.of(stored), images.notes(), details.getOrDefault(false, List.of()));
  }

  /** A file that an earlier run wrote for an input that is now bad is removed. */
  @Override
  public void commit(LedgerRun run) throws IOException {
    ledger().requireAnyGood();
    for (int input = 0; input < ledger().inputs(); input++) {
      String name = results.names().get(input);
      if (ledger().result(input).isEmpty() && ledger().owns(name)) {
        Objects.requireNonNull(staged).store().delete(Locations.child(results.path(), name));
      }
    }
    run.commit("");
  }

  @Override
  public Outcome outcome() {
    int files = results.names().size() - ledger().faults().size();
    String summary =
        "Wrote " + files + (files == 1 ? " .head file to " : " .head files to ") + results.name();
    return AlignReport.addTo(Outcome.of(summary, List.of()), results);
  }
}
