package io.skytile.solvers.internal.ops.coadd;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.Gathering;
import io.skytile.tiling.Window;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The inputs of a co-add or a mosaic, ready to be combined.
 *
 * @param byInput in the order of the inputs, without those that miss the grid
 * @param copiesStored whether the result's samples are copies of the inputs' stored ones
 */
record Layers(
    ImageInfo info, Combine combine, SortedMap<Integer, Layer> byInput, boolean copiesStored)
    implements Gathering.Gathered {
  static Layers of(ImageInfo info, Combine combine, List<Layer> layers, boolean copiesStored) {
    SortedMap<Integer, Layer> byInput = new TreeMap<>();
    layers.forEach(layer -> byInput.put(layer.input(), layer));
    return new Layers(info, combine, byInput, copiesStored);
  }

  static List<Layer> reaching(Collection<Layer> layers, Window window) {
    return layers.stream().filter(layer -> layer.overlay().footprint().overlaps(window)).toList();
  }

  @Override
  public Optional<Window> needs(int input, Window window) {
    return Optional.ofNullable(byInput.get(input)).flatMap(layer -> layer.overlay().needs(window));
  }

  @Override
  public ImageSource open(Window rows, Gathering.Inputs inputs) {
    return new CombinedImage(this, reaching(byInput.values(), rows), inputs);
  }
}
