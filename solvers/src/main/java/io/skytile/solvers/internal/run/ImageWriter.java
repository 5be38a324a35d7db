package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.write.HduPieces;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes an image and some of its planes in one pass, and completes their staged files.
 *
 * @param destinations the image's own comes first
 * @param tile null for the size that suits the source
 */
record ImageWriter(List<Destination> destinations, FileLayout.Rules rules, @Nullable TileSize tile)
    implements ImageWork<InputResult> {
  /**
   * Where the images of one output are staged.
   *
   * @param plane empty for the image itself
   * @param name the output as messages show it; a folder's ends in a slash
   * @param names of each input's result below {@code root}
   */
  record Destination(
      String plane,
      String name,
      List<String> names,
      Compression compression,
      String command,
      Path root,
      Path scratch)
      implements Serializable {
    /** The result of an input, as messages show it. */
    String nameOf(int input) {
      return name.endsWith("/") ? name + names.get(input) : name;
    }

    Path file(int input) {
      return Locations.child(root, names.get(input));
    }

    HduPieces pieces(int input) {
      return new HduPieces(nameOf(input), scratch, "hdu" + plane);
    }
  }

  /** A completed image, and what a watch made of each of its regions. */
  record Watched<R>(InputResult result, List<R> seen) implements Serializable {}

  record RegionDone<R>(List<Receipt> receipts, @Nullable R seen) implements Serializable {}

  @Override
  public InputResult apply(Regions image) throws IOException {
    return apply(image, null).result();
  }

  <R> Watched<R> apply(Regions image, @Nullable TileWatch<R> watch) throws IOException {
    FileLayout layout = new FileLayout(rules, image, destinations);
    List<R> seen = write(image, layout.planes(), layout.outputs(), tile, watch);
    InputResult result =
        new InputResult(List.of(), List.of(), layout.warnings(), image.findings(), layout.pieces());
    return new Watched<>(
        layout.isWholeFile() ? complete(image.configuration(), image.input(), result) : result,
        seen);
  }

  /** Joins the pieces of an input's files, unless the task of its only image has done so. */
  InputResult complete(Configuration conf, int input, InputResult images) throws IOException {
    if (!images.files().isEmpty()) {
      return images;
    }
    for (Destination destination : destinations) {
      destination.pieces(input).join(conf, images.pieces(), destination.file(input));
    }
    return new InputResult(images.frames(), stored(conf, input), images.notes(), images.details());
  }

  /** How an image is stored that is written in so many regions. */
  static ImageSpec spec(ImageInfo info, Compression compression, String command, int regions) {
    return ImageSpec.like(info)
        .withCompression(compression)
        .withRowMultiple(regions == 1 ? 0 : 1)
        .withMetadata(command.isEmpty() ? info.metadata() : info.metadata().withHistory(command));
  }

  /** Completes an output for each plane, and returns what the watch made of each region. */
  static <R> List<R> write(
      Regions image,
      List<String> planes,
      List<ImageOutput> outputs,
      @Nullable TileSize asked,
      @Nullable TileWatch<R> watch)
      throws IOException {
    List<RegionDone<R>> done = image.map(region -> write(region, planes, outputs, asked, watch));
    for (int i = 0; i < outputs.size(); i++) {
      int output = i;
      outputs
          .get(i)
          .assemble(
              image.configuration(),
              done.stream().map(region -> region.receipts().get(output)).toList(),
              image.spreader());
    }
    return done.stream().map(RegionDone::seen).filter(Objects::nonNull).toList();
  }

  /** Writes one region into each output. */
  static <R> RegionDone<R> write(
      RegionInTask region,
      List<String> planes,
      List<ImageOutput> outputs,
      @Nullable TileSize asked,
      @Nullable TileWatch<R> watch)
      throws IOException {
    ImageSource image = region.source();
    Window rows = region.rows();
    TileSize size =
        asked != null
            ? asked
            : image instanceof ComputedImage computed
                ? computed.tileSize()
                : TileGrid.defaultSize(rows.width(), image.info().bands());
    List<RunWriter> writers = new ArrayList<>();
    try (Closeable unused = () -> Closing.all(writers)) {
      for (ImageOutput output : outputs) {
        size = RunWriter.fitting(size, output.spec());
        writers.add(output.open(region.scope().configuration(), rows.y(), rows.height()));
      }
      R seen = null;
      // Planes are computed along with the image, so all take a tile before any takes the next.
      for (Tile each : new TileGrid(rows, rows, size, 0, 0)) {
        for (int i = 0; i < writers.size(); i++) {
          ImageSource source =
              i == 0 ? image : Objects.requireNonNull(image.planes().get(planes.get(i)));
          if (source instanceof ComputedImage computed) {
            computed.tile(each.core()).writeTo(writers.get(i));
          } else {
            writers.get(i).copyTile(source, each.core());
          }
        }
        if (watch != null) {
          seen = watch.see(region, each.core(), seen);
        }
      }
      List<Receipt> receipts = new ArrayList<>();
      for (RunWriter writer : writers) {
        receipts.add(writer.finish());
      }
      return new RegionDone<>(receipts, seen);
    }
  }

  /** The files of the completed image, as they are now. */
  private List<InputResult.Stored> stored(Configuration conf, int input) throws IOException {
    Destination own = destinations.get(0);
    FileTree tree = new FileTree(conf);
    List<InputResult.Stored> files = new ArrayList<>();
    for (String name : ImageResults.files(own.names().get(input))) {
      Path path = Locations.child(own.root(), name);
      FileEntry file =
          tree.find(path).orElseThrow(() -> new FileNotFoundException(path + " has gone"));
      files.add(new InputResult.Stored(name, file.length(), file.modifiedMillis()));
    }
    return files;
  }
}
