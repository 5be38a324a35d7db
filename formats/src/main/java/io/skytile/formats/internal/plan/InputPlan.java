package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.tiling.internal.placement.Footprint;
import java.util.ArrayList;
import java.util.List;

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

  public List<Footprint> footprints() {
    return splits().stream().map(ImageSplit::footprint).toList();
  }
}
