package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Writes one image for each bundle: a file, or a folder of them. */
public class ImageSink implements Sink {
  /** A default tile of the widest samples, read and written, and a waiting row of tiles. */
  private static final long TASK_HEAP_BYTES = 192 << 20;

  private final Chain chain;
  private final ImageResults results;
  private final Map<String, ImageResults> planes = new LinkedHashMap<>();
  private final @Nullable TileSize tile;
  private @Nullable ImageWriter writer;

  /** Names the results, and refuses any that may not be written. */
  public ImageSink(Chain chain, ImageTarget target, @Nullable TileSize tile) throws IOException {
    this(chain, target, tile, List.of());
  }

  /** The same for a run that reads further files, which no result may replace. */
  public ImageSink(
      Chain chain, ImageTarget target, @Nullable TileSize tile, List<InputFile> alsoRead)
      throws IOException {
    this.chain = chain;
    this.tile = tile;
    Bundles inputs = chain.inputs();
    this.results =
        target.results(
            inputs.firsts(),
            inputs.stamps(target.conf()),
            Stream.concat(inputs.all().stream(), alsoRead.stream()).toList());
  }

  /** Also writes a plane of the only image, to a file of its own. */
  public void addPlane(String name, ImageTarget target) throws IOException {
    ImageResults file = target.results(chain.inputs().firsts(), chain.inputs().all());
    if (file.path().equals(results.path())) {
      throw new OutputException(
          file.name(),
          "the image itself goes there too",
          "Give the " + name.toLowerCase(Locale.ROOT) + " another name.");
    }
    planes.put(name, file);
  }

  /**
   * Plans the results that are not finished. Fails if it is clear already that none can be made.
   */
  public ImageJob job() throws IOException {
    ImagePlan plan =
        new ImagePlan(
            results.target().conf(), chain, ledger(), ImagePlan.Needs.ONE_PASS, this::check);
    ledger().requireAnyGood();
    return new ImageJob(plan, this, TASK_HEAP_BYTES);
  }

  private void check(int input, List<ImageInfo> bundle) throws IOException {
    Map<String, ImageInfo> described = chain.describe(bundle);
    results.check(input, ImageSpec.like(Objects.requireNonNull(described.get(""))));
    for (Map.Entry<String, ImageResults> plane : planes.entrySet()) {
      plane
          .getValue()
          .check(input, ImageSpec.like(Objects.requireNonNull(described.get(plane.getKey()))));
    }
  }

  public final ImageResults results() {
    return results;
  }

  @Override
  public final Ledger ledger() {
    return results.ledger();
  }

  @Override
  public ImageWork<InputResult> begin(LedgerRun run) throws IOException {
    return writer(run);
  }

  /**
   * Begins, and writes all images of a plan while watching one. The caller commits.
   *
   * @param watched the position of an input, or -1
   * @return what the watch made of each of its regions; nothing if it was skipped
   */
  public final <R> List<R> write(
      ImagePlan plan, TaskEngine engine, LedgerRun run, int watched, TileWatch<R> watch)
      throws IOException {
    ImageWriter begun = writer(run);
    List<R> seen = new ArrayList<>();
    plan.<ImageWriter.Watched<R>>run(
        engine,
        image -> begun.apply(image, image.input() == watched ? watch : null),
        (input, images, notes) -> {
          images.forEach(image -> seen.addAll(image.seen()));
          List<InputResult> files = images.stream().map(ImageWriter.Watched::result).toList();
          ledger().finish(input, complete(input, InputResult.joined(files, notes)));
        });
    return seen;
  }

  private ImageWriter writer(LedgerRun run) throws IOException {
    Predicate<Path> replaceable =
        file -> ledger().overwrites() || results.replaceable().contains(file);
    List<ImageWriter.Destination> all = new ArrayList<>();
    all.add(destination("", results, run.stage(replaceable)));
    for (Map.Entry<String, ImageResults> plane : planes.entrySet()) {
      ImageResults file = plane.getValue();
      all.add(
          destination(plane.getKey(), file, run.stageAlso(file.path(), file.target().overwrite())));
    }
    writer = new ImageWriter(all, FileLayout.Rules.of(chain), tile);
    return writer;
  }

  @Override
  public InputResult complete(int input, InputResult images) throws IOException {
    return Objects.requireNonNull(writer).complete(results.target().conf(), input, images);
  }

  private static ImageWriter.Destination destination(
      String plane, ImageResults files, StagedOutput output) throws OutputException {
    ImageTarget target = files.target();
    Path root = target.isFolder() ? output.result() : output.result().getParent();
    try {
      for (Path folder :
          files.names().stream()
              .map(name -> Locations.child(root, name).getParent())
              .distinct()
              .toList()) {
        output.store().makeFolders(folder);
      }
    } catch (IOException failure) {
      throw OutputException.of(files.name(), failure);
    }
    return new ImageWriter.Destination(
        plane,
        files.name(),
        files.names(),
        target.compression(),
        target.command(),
        root,
        output.scratch());
  }

  /**
   * Removes what was written of skipped inputs, also by an earlier run while they were still good.
   */
  @Override
  public void commit(LedgerRun run) throws IOException {
    ledger().requireAnyGood();
    OutputStore store = OutputStore.of(results.target().conf(), results.path());
    for (int input = 0; input < ledger().inputs(); input++) {
      if (ledger().result(input).isEmpty()) {
        for (String file : ImageResults.files(results.names().get(input))) {
          store.delete(
              Locations.child(Objects.requireNonNull(writer).destinations().get(0).root(), file));
          if (ledger().owns(file)) {
            store.delete(Locations.child(results.path(), file));
          }
        }
      }
    }
    run.commit("");
  }

  @Override
  public Outcome outcome() {
    int images = results.names().size() - ledger().faults().size();
    String count = images == 1 ? "1 image to " : images + " images to ";
    String summary = "Wrote " + (results.target().isFolder() ? count : "") + results.name();
    return new Outcome(summary, List.of(), List.of(), Map.of("images", images));
  }
}
