package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Footprint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * The splits of a job's inputs.
 *
 * @param packed splits of whole files and whole images, which the planner may not have opened
 * @param cutImages images that span several splits
 * @param notes what the planner passed over or found amiss
 */
public record InputPlan(List<ImageSplit> packed, List<CutImage> cutImages, List<String> notes) {
  /**
   * An image with one split for each of its regions, from top to bottom.
   *
   * @param input the file's position among the job's inputs
   */
  public record CutImage(int input, ImageInfo image, List<ImageSplit> splits) {}

  public List<ImageSplit> splits() {
    List<ImageSplit> splits = new ArrayList<>(packed);
    cutImages.forEach(cut -> splits.addAll(cut.splits()));
    return splits;
  }

  /**
   * Gives each image a split of its own, and divides the rows of each split further.
   *
   * @param images the one image of each input; other inputs are left out
   * @param pieces how many some full-width rows should make
   */
  public InputPlan divided(Map<Integer, ImageInfo> images, ToIntFunction<Window> pieces) {
    Map<Integer, List<Part>> byInput =
        splits().stream()
            .flatMap(split -> split.parts().stream())
            .collect(Collectors.groupingBy(Part::input));
    List<ImageSplit> whole = new ArrayList<>();
    List<CutImage> cut = new ArrayList<>();
    images.forEach(
        (input, image) -> {
          List<ImageSplit> own = new ArrayList<>();
          for (Part part : byInput.getOrDefault(input, List.of())) {
            Window rows = Objects.requireNonNullElse(part.rows(), image.bounds());
            own.addAll(divide(part, rows, pieces.applyAsInt(rows)));
          }
          if (own.size() > 1) {
            cut.add(new CutImage(input, image, own));
          } else {
            whole.addAll(own);
          }
        });
    return new InputPlan(whole, cut, notes);
  }

  private static List<ImageSplit> divide(Part part, Window rows, int pieces) {
    Footprint whole = part.footprint();
    Footprint share =
        new Footprint(
            whole.bytes() / pieces,
            whole.bytesByHost().entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, host -> host.getValue() / pieces)));
    List<ImageSplit> splits = new ArrayList<>();
    for (long piece = 0; piece < pieces; piece++) {
      int top = rows.y() + (int) (rows.height() * piece / pieces);
      int bottom = rows.y() + (int) (rows.height() * (piece + 1) / pieces);
      Window own = Window.between(0, top, rows.width(), bottom);
      Part smaller =
          new Part(part.input(), part.path(), part.selector(), part.choice(), own, share);
      splits.add(new ImageSplit(List.of(smaller)));
    }
    return splits;
  }

  public List<Footprint> footprints() {
    return splits().stream().map(ImageSplit::footprint).toList();
  }
}
