package io.skytile.solvers.internal.stack;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.BundleReader;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageSink;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.ImageWrites;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.raster.BundleTasks;
import io.skytile.solvers.internal.raster.BundleTasks.Done;
import io.skytile.solvers.internal.raster.Bundles;
import io.skytile.solvers.internal.raster.Images;
import io.skytile.solvers.internal.raster.OutputType;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Stacks aligned frames. A frame that cannot be read fails the job: it would change the result. */
public final class StackJob implements Job {
  /**
   * What to stack, and where to write it.
   *
   * @param weights one for each frame, or none
   * @param coverage where to write how many frames each pixel used, if anywhere
   */
  public record Request(
      Method method,
      List<InputFile> frames,
      List<InputFile> weights,
      ImageTarget target,
      @Nullable ImageTarget coverage,
      OutputType type,
      @Nullable TileSize tile) {}

  private final Writer writer;
  private final BundleTasks tasks;
  private final @Nullable ImageResults coverage;

  public StackJob(Request request) throws IOException {
    int frames = request.frames().size();
    writer = new Writer(new Stacking(request.method(), frames, request.tile()), request.type());
    List<InputFile> all = new ArrayList<>(request.frames());
    all.addAll(request.weights());
    ImageTarget second = request.coverage();
    ImageResults counts = second == null ? null : second.results(all.subList(0, 1), all);
    coverage = counts;
    tasks =
        new BundleTasks(
            Bundles.one(all),
            request.target(),
            0,
            (name, images) -> describe(images, frames, counts));
    if (counts != null && counts.path().equals(tasks.results().path())) {
      throw new OutputException(
          counts.name(), "the stack goes there too", "Give the coverage another name.");
    }
  }

  private ImageSpec describe(List<ImageInfo> images, int frames, @Nullable ImageResults counts)
      throws IOException {
    Bundles.requireSameBands(images.subList(0, frames));
    ImageInfo first = images.get(0);
    for (ImageInfo weight : images.subList(frames, images.size())) {
      if (weight.bands() != 1 && weight.bands() != first.bands()) {
        throw new BadInputException(
            weight.file(),
            "it has %d bands, but %s has %d".formatted(weight.bands(), first.file(), first.bands()),
            "Give weights one band, or as many as the frames.");
      }
    }
    if (counts != null) {
      counts.check(0, writer.coverageSpec(first));
    }
    return writer.spec(first);
  }

  @Override
  public Workload workload() {
    return tasks.workload(1);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    Outcome outcome = coverage == null ? tasks.write(spark, writer) : writeBoth(spark, coverage);
    int frames = writer.stacking().frames();
    String summary = outcome.summary() + " from " + frames + (frames == 1 ? " frame" : " frames");
    return new Outcome(summary, outcome.warnings(), List.of(), Map.of("frames", frames));
  }

  /** The stack gets its name last, so that its coverage is there whenever it is. */
  private Outcome writeBoth(JavaSparkContext spark, ImageResults counts) throws IOException {
    try (ImageWrites stackWrites = tasks.results().begin();
        ImageWrites countWrites = counts.begin()) {
      Writer shipped = writer;
      ImageSink stackSink = stackWrites.sink();
      ImageSink countSink = countWrites.sink();
      List<Done<Both>> regions =
          tasks.map(spark, bundle -> shipped.writeBoth(bundle, stackSink, countSink)).collect();
      countWrites.commit(regions.stream().map(done -> done.result().coverage()).toList());
      return tasks.commit(
          stackWrites,
          regions.stream().map(done -> new Done<>(done.result().stack(), done.notes())).toList());
    }
  }

  private record Both(Written stack, Written coverage) implements Serializable {}

  private record Writer(Stacking stacking, OutputType type) implements BundleTasks.Writer {
    ImageSpec spec(ImageInfo first) {
      return type.spec(first, first.bands(), first.metadata().unscaled());
    }

    ImageSpec coverageSpec(ImageInfo first) {
      Encoding counts =
          Encoding.of(stacking.frames() <= 0xffff ? SampleType.UINT16 : SampleType.INT32);
      Metadata metadata = first.metadata().withoutBands().withUnit("").withColour(Colour.GREY);
      return ImageSpec.of(first.width(), first.height(), first.bands(), counts, metadata);
    }

    @Override
    public Written write(BundleReader bundle, ImageSink sink) throws IOException {
      return write(bundle, sink, null);
    }

    Both writeBoth(BundleReader bundle, ImageSink stackSink, ImageSink countSink)
        throws IOException {
      List<Written> stack = new ArrayList<>();
      Written counts =
          countSink.write(
              bundle.configuration(),
              0,
              coverageSpec(bundle.reader(0).info()),
              bundle.rows(),
              out -> stack.add(write(bundle, stackSink, out)));
      return new Both(stack.get(0), counts);
    }

    private Written write(BundleReader bundle, ImageSink sink, @Nullable RunWriter counts)
        throws IOException {
      ImageSpec spec = spec(bundle.reader(0).info());
      return sink.write(
          bundle.configuration(),
          0,
          spec,
          bundle.rows(),
          out ->
              stacking.run(
                  Images.of(bundle),
                  spec,
                  (result, coverage) -> {
                    out.write(result);
                    if (counts != null) {
                      counts.write(coverage);
                    }
                  }));
    }
  }
}
