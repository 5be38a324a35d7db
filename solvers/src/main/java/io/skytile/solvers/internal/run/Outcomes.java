package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.solvers.internal.run.Outcome.Skipped;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words the end of a job that kept a ledger. */
public final class Outcomes {
  private Outcomes() {}

  /** The job's own outcome, with what the ledger knows: warnings, skips and resumed inputs. */
  public static Outcome of(Ledger ledger, Outcome own) {
    int resumed = ledger.resumed();
    String earlier =
        "; " + resumed + (resumed == 1 ? " input was" : " inputs were") + " done earlier";
    Map<String, Object> figures = new HashMap<>(own.figures());
    figures.put("resumedInputs", resumed);
    return new Outcome(
        own.summary() + (resumed == 0 ? "" : earlier),
        Stream.concat(own.warnings().stream(), ledger.notes().stream()).distinct().toList(),
        Stream.concat(ledger.faults().stream().map(Skipped::of), own.skipped().stream()).toList(),
        figures,
        own.frames());
  }

  /** The outcome of a job that need not run, if that is so. */
  public static Optional<Outcome> ifCurrent(Ledger ledger, String recipe, Supplier<Outcome> ofJob) {
    if (!ledger.isCurrent(recipe)) {
      return Optional.empty();
    }
    Outcome same = ofJob.get();
    String summary = "Nothing to do: " + ledger.outputName() + " is up to date";
    return Optional.of(
        new Outcome(summary, same.warnings(), same.skipped(), same.figures(), same.frames()));
  }

  /** What several jobs or outputs have to say, one after the other. Later figures win. */
  public static Outcome inTurn(List<Outcome> each) {
    Map<String, Object> figures = new HashMap<>();
    Map<String, Skipped> skipped = new LinkedHashMap<>();
    List<Outcome.Frame> frames = List.of();
    for (Outcome outcome : each) {
      figures.putAll(outcome.figures());
      outcome.skipped().forEach(skip -> skipped.putIfAbsent(skip.file(), skip));
      frames = outcome.frames().isEmpty() ? frames : outcome.frames();
    }
    return new Outcome(
        each.stream()
            .map(Outcome::summary)
            .filter(line -> !line.isEmpty())
            .collect(Collectors.joining("\n")),
        each.stream().flatMap(outcome -> outcome.warnings().stream()).distinct().toList(),
        List.copyOf(skipped.values()),
        figures,
        frames);
  }
}
