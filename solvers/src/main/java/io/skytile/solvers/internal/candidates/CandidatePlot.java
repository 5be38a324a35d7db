package io.skytile.solvers.internal.candidates;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.solvers.internal.ops.subtract.Candidate;
import io.skytile.solvers.internal.ops.subtract.Difference;
import io.skytile.solvers.internal.plot.Gallery;
import io.skytile.solvers.internal.plot.Pictures;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.ImageWork;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.RegionInTask;
import io.skytile.solvers.internal.run.SideFile;
import io.skytile.solvers.internal.run.Sink;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Draws science, reference and difference for the best candidates of a run. The ledger keeps the
 * pictures of each frame's best, so a resumed run draws the same sheet.
 */
public final class CandidatePlot implements Sink {
  private static final int SHOWN = 8;
  private static final Comparator<Triplet> BEST_FIRST =
      Comparator.comparing(Triplet::candidate, Triplet.BEST_FIRST);

  private final List<InputFile> inputs;
  private final Ledger ledger;
  private final boolean replaces;
  private @Nullable StagedOutput staged;
  private boolean sealed;

  /** Checks the output, and reads its ledger. Takes the files that must not be overwritten. */
  public CandidatePlot(
      Configuration conf,
      Bundles inputs,
      String name,
      boolean overwrite,
      RunPolicy policy,
      List<Path> read)
      throws IOException {
    this.inputs = inputs.firsts();
    this.ledger =
        Ledger.ofFile(conf, Locations.resolve(name, conf), policy, overwrite, inputs.stamps(conf));
    this.replaces = ledger.overwrites() || ledger.ownsOutput();
    SideFile.checked(conf, name, List.of(".png"), replaces, read);
  }

  @Override
  public Ledger ledger() {
    return ledger;
  }

  @Override
  public ImageWork<InputResult> begin(LedgerRun run) throws IOException {
    staged = run.stage(file -> replaces);
    return image -> best(image.map(CandidatePlot::pictures).stream().flatMap(List::stream));
  }

  private static List<Triplet> pictures(RegionInTask region) throws IOException {
    Difference difference = (Difference) region.source();
    List<Candidate> best =
        difference.candidates(region.rows()).stream()
            .sorted(Triplet.BEST_FIRST)
            .limit(SHOWN)
            .toList();
    List<Triplet> triplets = new ArrayList<>();
    for (Candidate candidate : best) {
      triplets.add(
          Triplet.of(
              difference.info().index(), candidate, difference.cutouts(candidate, Triplet.RADIUS)));
    }
    return triplets;
  }

  private static InputResult best(Stream<Triplet> triplets) {
    List<String> texts = triplets.sorted(BEST_FIRST).limit(SHOWN).map(Triplet::text).toList();
    return new InputResult(List.of(), List.of(), List.of(), texts);
  }

  @Override
  public InputResult complete(int input, InputResult chips) {
    List<String> kept = best(chips.details().stream().map(Triplet::parse)).details();
    return new InputResult(List.of(), List.of(), chips.notes(), kept);
  }

  @Override
  public void seal() throws IOException {
    ledger.requireAnyGood();
    List<Map.Entry<String, Triplet>> best = new ArrayList<>();
    for (int input = 0; input < inputs.size(); input++) {
      for (String text : ledger.result(input).orElse(InputResult.NOTHING).details()) {
        best.add(Map.entry(inputs.get(input).entry().name(), Triplet.parse(text)));
      }
      best.sort(Map.Entry.comparingByValue(BEST_FIRST));
      best.subList(Math.min(SHOWN, best.size()), best.size()).clear();
    }
    List<Gallery.Card> cards =
        best.stream().map(one -> card(one.getKey(), one.getValue())).toList();
    String title =
        cards.isEmpty()
            ? "No candidates"
            : "Science, reference and difference of the best candidates";
    try (OutputStream out = Objects.requireNonNull(staged).create()) {
      out.write(Pictures.png(Gallery.draw(title, cards)));
    }
    sealed = true;
  }

  private static Gallery.Card card(String file, Triplet one) {
    String chip = one.hdu() == 0 ? "" : " HDU " + one.hdu();
    return new Gallery.Card(
        List.of(
            String.format(Locale.ROOT, "%s%s at %.1f, %.1f", file, chip, one.x() + 1, one.y() + 1),
            String.format(
                Locale.ROOT,
                "score %.1f  flux %.4g  flags %d",
                one.score(),
                one.flux(),
                one.flags())),
        one.pictures());
  }

  @Override
  public void commit(LedgerRun run) throws IOException {
    if (!sealed) {
      seal();
    }
    run.commit("");
  }

  @Override
  public Outcome outcome() {
    return Outcome.of("Drew the best candidates in " + ledger.outputName(), List.of());
  }
}
