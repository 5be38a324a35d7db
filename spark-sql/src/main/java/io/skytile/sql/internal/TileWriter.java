package io.skytile.sql.internal;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.internal.write.mapreduce.ImageCommitter.Share;
import io.skytile.formats.internal.write.mapreduce.OutputSettings;
import io.skytile.formats.internal.write.mapreduce.TileGatherer;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Writes one partition's tiles into the staged images. It gives its shares as bytes, so that they
 * reach the driver whichever serializer the site has set.
 *
 * @param folder where the images will be
 * @param staged where they grow
 */
record TileWriter(
    SerializableConfiguration conf, ImageFormat format, Path folder, Path staged, Path scratch)
    implements FlatMapFunction<Iterator<InternalRow>, byte[]> {

  /** The stored image that tiles came from, and the stem of its output's usual name. */
  private record Origin(String file, Path path, ImageInfo image, String stem) {
    static Origin of(TileRow tile, OutputSettings settings) throws IOException {
      Path path = settings.path(tile.file());
      try (OpenFiles files = new OpenFiles(settings.conf())) {
        ImageInfo image = files.image(path.toString(), tile.image());
        List<ImageInfo> science =
            ImageChoice.SCIENCE.choose(tile.file(), files.images(path.toString()), "", note -> {});
        boolean alone = science.size() == 1 && science.get(0).index() == image.index();
        return new Origin(
            tile.file(),
            path,
            image,
            OutputSettings.stem(tile.file()) + (alone ? "" : "_" + image.index()));
      }
    }

    boolean isOf(TileRow tile) {
      return image.index() == tile.image() && file.equals(tile.file());
    }
  }

  @Override
  public Iterator<byte[]> call(Iterator<InternalRow> rows) throws IOException {
    OutputSettings settings = new OutputSettings(conf.value(), format);
    try (TileGatherer tiles = new TileGatherer(conf.value())) {
      Origin origin = null;
      while (rows.hasNext()) {
        TileRow tile = new TileRow(rows.next());
        if (origin == null || !origin.isOf(tile)) {
          origin = Origin.of(tile, settings);
        }
        add(tile, origin, settings, tiles);
      }
      return List.of(SerializationUtils.serialize(tiles.finish().toArray(Share[]::new))).iterator();
    }
  }

  private void add(TileRow tile, Origin origin, OutputSettings settings, TileGatherer tiles)
      throws IOException {
    String name = settings.named(tile.output().orElse(origin.stem()));
    Raster raster = tile.raster(origin.image());
    tiles.add(
        new TileGatherer.Target(name, tile.file(), tile.image()),
        () -> output(name, origin, settings.spec(origin.image(), raster.bands())),
        raster,
        tile.core());
  }

  private ImageOutput output(String name, Origin origin, ImageSpec spec) throws IOException {
    if (name.contains("/") || name.startsWith(".")) {
      throw new OutputException(
          name,
          "it is not the name of a visible file",
          "Give \"output\" a name with no slash and no dot in front.");
    }
    Path target = Locations.child(folder, name);
    StagedOutput.checkHoldsNoInput(
        OutputStore.of(conf.value(), folder), target, List.of(origin.path()));
    return ImageOutput.create(
        ByteSources.displayName(target), Locations.child(staged, name), scratch, spec);
  }
}
