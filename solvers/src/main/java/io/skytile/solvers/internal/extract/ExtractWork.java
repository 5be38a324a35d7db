package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.plan.CompanionFile;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.table.ImageHead;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.extract.Extraction.Share;
import io.skytile.solvers.internal.extract.catalogue.Catalogue;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.catalogue.LdacHeader;
import io.skytile.solvers.internal.extract.measure.Camera;
import io.skytile.solvers.internal.extract.measure.Measurement;
import io.skytile.solvers.internal.run.FrameQuality;
import io.skytile.solvers.internal.run.ImageWork;
import io.skytile.solvers.internal.run.RegionInTask;
import io.skytile.solvers.internal.run.Regions;
import io.skytile.solvers.internal.run.TableSink;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Extracts one image into chunks of a table's parts, and writes its check images.
 *
 * @param checkFolder where those wait for the end of the run
 */
record ExtractWork(
    ExtractSettings settings, @Nullable TileSize tile, TableParts table, String checkFolder)
    implements ImageWork<InputResult> {
  /** Wide rows, as with VIGNET, are measured and written a few at a time. */
  private static final int VALUES_AT_ONCE = 1 << 23;

  private record Done(List<Chunk> chunks, List<Receipt> checks) implements Serializable {}

  /** The driver holds all objects of the images that it steers. */
  @Override
  public int atOnce() {
    return 4;
  }

  /**
   * The result's details say why the image has no sky coordinates, if it has none, and its quality.
   */
  @Override
  public InputResult apply(Regions frame) throws IOException {
    ImageInfo image = frame.info();
    if (!admits(frame, settings)) {
      return InputResult.NOTHING;
    }
    List<String> details = new ArrayList<>();
    Catalogue catalogue = Catalogue.of(image, settings, details::add);
    CheckImageWriter checks =
        new CheckImageWriter(frame.recipe().origin().path(), image, settings, checkFolder);
    SourcePasses passes = new SourcePasses(frame, tile, settings);
    List<Share> shares = Extraction.shares(passes, settings);
    ImageHead head = head(image, catalogue, shares.get(0));
    List<Done> done =
        passes.mapInTasks(
            shares,
            (task, work, share) ->
                new Done(
                    write(
                        work,
                        share,
                        catalogue,
                        camera(task, catalogue),
                        head,
                        TableSink.writer(table, task)),
                    checks.paint(task.scope().configuration(), work, share)));
    checks.finish(frame.configuration(), done.stream().map(Done::checks).toList());
    if (FrameQuality.isWanted(frame.configuration())) {
      details.add(QualityMeter.measure(passes, shares, image, catalogue).detail(image.index()));
    }
    List<Chunk> chunks = done.stream().flatMap(region -> region.chunks().stream()).toList();
    return new InputResult(
        List.of(new InputResult.Rows(image.index(), chunks)), List.of(), List.of(), details);
  }

  /** Refuses an image that cannot be a frame. False for one that is another's companion. */
  static boolean admits(Regions frame, ExtractSettings settings) throws IOException {
    ImageInfo image = frame.info();
    if (settings.maps().names().stream().anyMatch(name -> CompanionFile.isPicked(name, image))) {
      return false;
    }
    image.requireOneBand("an extraction");
    frame.checkSky();
    return true;
  }

  static Camera camera(RegionInTask task, Catalogue catalogue) throws IOException {
    CompanionName psf = catalogue.settings().maps().psf();
    return psf == null ? catalogue.camera() : catalogue.camera().with(FrameImage.of(task).psf(psf));
  }

  private ImageHead head(ImageInfo image, Catalogue catalogue, Share share) {
    List<String> cards =
        table.format() == TableFormat.LDAC
            ? LdacHeader.cards(image, catalogue, share.sky(), share.total())
            : List.of();
    return new ImageHead(image.file(), cards, share.total());
  }

  private List<Chunk> write(
      RegionWork work,
      Share share,
      Catalogue catalogue,
      Camera camera,
      ImageHead head,
      TableParts.Writer out)
      throws IOException {
    int atOnce = Math.max(1, VALUES_AT_ONCE / settings.columnList().valuesInRow());
    int count = share.objects().size();
    List<Chunk> chunks = new ArrayList<>();
    for (int from = 0; from == 0 || from < count; from += atOnce) {
      Share some = share.part(from, Math.min(count, from + atOnce));
      List<Measurement> rows = work.measure(some, settings, camera);
      boolean first = from == 0 && work.rows().y() == 0;
      boolean last = from + atOnce >= count && work.rows().bottom() == work.image().bottom();
      chunks.add(
          out.writeAll(
              rows.size(),
              encoder -> {
                if (first) {
                  encoder.beginImage(head);
                }
                catalogue.encode(some.firstNumber(), rows, encoder);
                if (last) {
                  encoder.endImage(head);
                }
              }));
    }
    return chunks;
  }
}
