package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.plan.BundlePlanner;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Shared;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.Region;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The tasks for the unfinished inputs of a run. This is the one place where a bad input is caught;
 * the ledger then skips it, or ends a strict run.
 */
public final class ImagePlan {
  /** The tiles that one operation holds. */
  private static final long OPERATION_HEAP_BYTES = 32 << 20;

  /**
   * What the work asks of the plan.
   *
   * @param passes how often it goes over an image that is cut into regions
   * @param haloRows that it reads around a region
   * @param packs how many tasks the small files should make, if their size allows
   */
  public record Needs(ImageChoice choice, int passes, int haloRows, int packs) {
    public static final Needs ONE_PASS =
        new Needs(ImageChoice.FIRST, 1, 0, SplitPlanner.WANTED_PACKS);
  }

  /** Takes what the work gave. Calls do not overlap. */
  public interface Taker<R> {
    /** An input is complete: a result for each of its images in file order, and its warnings. */
    void accept(int input, List<R> results, List<String> notes) throws IOException;

    /** A task's inputs have all been taken or skipped. */
    default void flush() throws IOException {}
  }

  /** What became of some bundles of one input. */
  private record Piece<R>(
      int input,
      int bundles,
      SortedMap<Integer, R> results,
      List<String> notes,
      @Nullable BadInputException fault)
      implements Serializable {}

  /** One task's sum, and what became of the inputs in it. */
  private record Summed<R>(R sum, List<Piece<Boolean>> pieces) implements Serializable {}

  private interface Opener {
    Regions open(List<Recipe> recipes, OpenFiles files) throws IOException;
  }

  private final Configuration conf;
  private final Chain chain;
  private final Ledger ledger;
  private final int passes;
  private final Needs needs;
  private final InputPlan splits;
  private final Set<String> notes = new LinkedHashSet<>();

  /**
   * Reads only the headers of large files and of bundles.
   *
   * @param check sees the headers of each bundle, and of a file that is the only input
   */
  public ImagePlan(
      Configuration conf, Chain chain, Ledger ledger, Needs needs, BundlePlanner.Check check)
      throws IOException {
    this.conf = conf;
    this.chain = chain;
    this.ledger = ledger;
    this.needs = needs;
    this.passes = needs.passes() + chain.surveyPasses();
    List<List<InputFile>> members = chain.inputs().members();
    List<InputFile> all = chain.inputs().all();
    ImageChoice choice = chain.hdus() == Chain.Hdus.FIRST ? needs.choice() : ImageChoice.SCIENCE;
    if (all.size() > members.size()) {
      splits =
          BundlePlanner.plan(
              conf, members, chain.hdus().choice(), ledger.pending(), check, ledger::skip);
    } else {
      // Reading a second block from afar costs less than further passes over a cut image.
      long block = all.stream().mapToLong(file -> file.entry().blockSize()).min().orElse(0);
      splits =
          new SplitPlanner(conf, choice, passes > 1 ? 2 * block : 0)
              .addAll(all, ledger::isPending, ledger::skip)
              .finish(needs.packs());
    }
    if (all.size() == 1 && ledger.isPending(0) && choice != ImageChoice.FRAMES) {
      try (OpenFiles files = new OpenFiles(conf)) {
        for (ImageInfo image : files.images(splits.splits().get(0).parts().get(0))) {
          check.accept(0, List.of(image));
        }
      }
    }
    all.forEach(file -> file.haloNote(needs.haloRows() + chain.haloRows()).ifPresent(notes::add));
    notes.addAll(splits.notes());
  }

  public ImagePlan(Configuration conf, Chain chain, Ledger ledger, Needs needs) throws IOException {
    this(conf, chain, ledger, needs, (input, bundle) -> chain.describe(bundle));
  }

  private ImagePlan(ImagePlan other, Chain chain, InputPlan splits) {
    this.conf = other.conf;
    this.chain = chain;
    this.ledger = other.ledger;
    this.needs = other.needs;
    this.passes = other.passes;
    this.splits = splits;
    notes.addAll(other.notes);
  }

  /** The same tasks with a further operation, such as one that an earlier pass has fitted. */
  public ImagePlan then(Operation next) {
    return new ImagePlan(this, chain.then(next), splits);
  }

  /**
   * Smaller tasks, for work that costs far more than reading. Not for bundles.
   *
   * @param tasks how many some full-width rows should make
   */
  public ImagePlan divided(Headers headers, ToIntFunction<Window> tasks) throws IOException {
    headers.dropSkipped();
    return new ImagePlan(this, chain, splits.divided(headers.images(), tasks));
  }

  public Chain chain() {
    return chain;
  }

  Needs needs() {
    return needs;
  }

  /**
   * A plan for the same work under another ledger, where the work applies the operations itself.
   */
  ImagePlan unchained(Ledger other) throws IOException {
    Needs all =
        new Needs(needs.choice(), passes, needs.haloRows() + chain.haloRows(), needs.packs());
    return new ImagePlan(conf, new Chain(chain.inputs(), List.of(), chain.hdus()), other, all);
  }

  /** The warnings from planning. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Where the bytes of each task lie. */
  public List<Footprint> footprints() {
    return splits.footprints();
  }

  /** Takes the heap that the work itself needs in a task. */
  public Workload workload(long heapBytes) {
    List<Footprint> footprints = splits.footprints();
    double all = footprints.stream().mapToLong(Footprint::bytes).sum();
    double packed = splits.packed().stream().mapToLong(ImageSplit::getLength).sum();
    long heap = heapBytes + chain.operations().size() * OPERATION_HEAP_BYTES;
    return new Workload(footprints, (packed + passes * (all - packed)) / Math.max(1, all), heap, 0);
  }

  /** Does the work on every image of the inputs that are still pending. It may be called again. */
  public <R> void run(TaskEngine engine, ImageWork<R> work, Taker<R> taker) throws IOException {
    Gathering<R> gathering = new Gathering<>(taker);
    List<Placed<List<List<Part>>>> packs = new ArrayList<>();
    for (ImageSplit split : splits.packed()) {
      List<List<Part>> bundles = pendingBundles(split);
      bundles.forEach(gathering::expect);
      if (!bundles.isEmpty()) {
        packs.add(new Placed<>(bundles, split.footprint()));
      }
    }
    List<InputPlan.CutImage> large =
        splits.cutImages().stream().filter(cut -> ledger.isPending(cut.input())).toList();
    large.forEach(cut -> gathering.expect(cut.splits().get(0).parts()));
    gathering.takeEmptyInputs();

    Chained<R> chained = new Chained<>(chain.operations(), work);
    try (Shared<Chained<R>> shared = engine.share(chained)) {
      engine.run(
          packs,
          (pack, scope) -> shared.get().onPack(pack, scope),
          (pack, pieces) -> gathering.add(pieces));
    }
    SideBySide.forEach(
        large,
        Math.min(work.atOnce(), Math.max(4, engine.parallelism())),
        cut -> {
          if (!isAsListed(cut.input())) {
            return;
          }
          List<Region> regions = cut.splits().stream().map(ImageSplit::region).toList();
          Opener opener =
              (recipes, files) -> Regions.cut(cut.input(), recipes, files, regions, engine);
          gathering.add(
              List.of(chained.attempt(List.of(cut.splits().get(0).parts()), conf, opener)));
        });
  }

  /**
   * Sums over the stored images of all pending inputs, with one sum for each task. If the ledger
   * skips an input meanwhile, the sums may hold a part of it.
   *
   * @param atOnce how many sums the driver has the memory for
   * @param sums takes them in an order that only the plan decides
   */
  public <R> void sum(TaskEngine engine, TaskSum.Start<R> start, int atOnce, Consumer<R> sums)
      throws IOException {
    List<Placed<List<Part>>> tasks = new ArrayList<>();
    for (ImageSplit split : splits.splits()) {
      List<Part> parts = pendingBundles(split).stream().flatMap(List::stream).toList();
      if (!parts.isEmpty()) {
        tasks.add(new Placed<>(parts, split.footprint()));
      }
    }
    for (int first = 0; first < tasks.size(); first += atOnce) {
      List<Placed<List<Part>>> wave = tasks.subList(first, Math.min(tasks.size(), first + atOnce));
      for (Summed<R> task : engine.collect(wave, (parts, scope) -> summed(parts, start, scope))) {
        for (Piece<Boolean> piece : task.pieces()) {
          if (piece.fault() != null && ledger.isPending(piece.input())) {
            ledger.skip(piece.input(), piece.fault());
          }
        }
        sums.accept(task.sum());
      }
    }
    for (int input : ledger.pending()) {
      isAsListed(input);
    }
  }

  /** Skips a pending input that has changed since it was planned, and says whether it stays. */
  private boolean isAsListed(int input) throws IOException {
    return ledger.keepsIfAsListed(input, chain.inputs().members().get(input));
  }

  private static <R> Summed<R> summed(List<Part> parts, TaskSum.Start<R> start, TaskScope scope)
      throws IOException {
    TaskSum<R> sum = start.make();
    List<Piece<Boolean>> pieces = new ArrayList<>();
    for (Part part : parts) {
      Regions.PlainStep<Boolean> add =
          whole -> {
            sum.add(
                part.input(),
                whole.source(),
                Objects.requireNonNullElse(part.rows(), whole.rows()));
            return true;
          };
      Chained<Boolean> work = new Chained<>(List.of(), image -> image.map(add).get(0));
      pieces.addAll(work.onPack(List.of(List.of(part)), scope));
    }
    return new Summed<>(sum.finish(), pieces);
  }

  private List<List<Part>> pendingBundles(ImageSplit split) {
    List<Part> parts =
        split.parts().stream().filter(part -> ledger.isPending(part.input())).toList();
    List<List<Part>> bundles = new ArrayList<>();
    for (int from = 0; from < parts.size(); ) {
      int to = from + chain.inputs().members().get(parts.get(from).input()).size();
      bundles.add(List.copyOf(parts.subList(from, to)));
      from = to;
    }
    return bundles;
  }

  private static <T> List<List<T>> byInput(List<T> items, Function<T, Integer> input) {
    return List.copyOf(
        items.stream()
            .collect(Collectors.groupingBy(input, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  /** The work with the operations before it. */
  private record Chained<R>(List<Operation> operations, ImageWork<R> work) implements Serializable {
    List<Piece<R>> onPack(List<List<Part>> pack, TaskScope scope) throws IOException {
      List<Piece<R>> pieces = new ArrayList<>();
      for (List<List<Part>> bundles : byInput(pack, bundle -> bundle.get(0).input())) {
        int input = bundles.get(0).get(0).input();
        pieces.add(
            attempt(
                bundles,
                scope.configuration(),
                (recipes, files) -> Regions.whole(input, recipes, files, scope)));
      }
      return pieces;
    }

    /** The bundles are of one input, so that its file is opened once for all its images. */
    Piece<R> attempt(List<List<Part>> bundles, Configuration conf, Opener opener)
        throws IOException {
      SortedMap<Integer, R> results = new TreeMap<>();
      BadInputException fault = null;
      OpenFiles files = new OpenFiles(conf);
      try (files) {
        for (List<Part> bundle : bundles) {
          for (ImageInfo first : files.images(bundle.get(0))) {
            Regions image = opener.open(recipes(bundle, first, files), files);
            for (Operation operation : operations) {
              image = image.then(operation);
            }
            results.put(first.index(), work.apply(image));
            files.closeDependents();
          }
        }
      } catch (BadInputException bad) {
        fault = bad;
      }
      return new Piece<>(
          bundles.get(0).get(0).input(), bundles.size(), results, files.notes(), fault);
    }

    private static List<Recipe> recipes(List<Part> bundle, ImageInfo first, OpenFiles files)
        throws IOException {
      List<Recipe> recipes = new ArrayList<>();
      for (Part part : bundle) {
        ImageInfo image = recipes.isEmpty() ? first : files.images(part).get(0);
        recipes.add(new Recipe.Stored(part.path(), image.index()));
      }
      return recipes;
    }
  }

  /**
   * Holds an input's pieces until the last has come. A bad file gives nothing, even of its good
   * images.
   */
  private final class Gathering<R> {
    private final Taker<R> taker;
    private final int[] outstanding = new int[ledger.inputs()];
    private final Map<Integer, List<Piece<R>>> waiting = new HashMap<>();

    Gathering(Taker<R> taker) {
      this.taker = taker;
    }

    void expect(List<Part> bundle) {
      outstanding[bundle.get(0).input()]++;
    }

    /** Those whose images are all masks or weights. */
    void takeEmptyInputs() throws IOException {
      for (int input : ledger.pending()) {
        if (outstanding[input] == 0) {
          taker.accept(input, List.of(), List.of());
        }
      }
    }

    synchronized void add(List<Piece<R>> pieces) throws IOException {
      for (Piece<R> piece : pieces) {
        int input = piece.input();
        if (piece.fault() != null) {
          ledger.skip(input, piece.fault());
        }
        waiting.computeIfAbsent(input, first -> new ArrayList<>()).add(piece);
        outstanding[input] -= piece.bundles();
        if (outstanding[input] == 0) {
          take(input, Objects.requireNonNull(waiting.remove(input)));
        }
      }
      taker.flush();
    }

    private void take(int input, List<Piece<R>> pieces) throws IOException {
      if (isAsListed(input)) {
        SortedMap<Integer, R> results = new TreeMap<>();
        pieces.forEach(piece -> results.putAll(piece.results()));
        List<String> found =
            pieces.stream().flatMap(piece -> piece.notes().stream()).distinct().toList();
        taker.accept(input, List.copyOf(results.values()), found);
      }
    }
  }
}
