package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One file's share of a split: the whole file, one of its images, or a region of one.
 *
 * @param input the file's position among the job's inputs, by which results are ordered
 * @param path the file's qualified path
 * @param selector the HDU as the user or the planner named it; if empty, {@code choice} decides
 * @param rows a full-width run of rows, or null for whole images
 */
public record Part(
    int input,
    String path,
    String selector,
    ImageChoice choice,
    @Nullable Window rows,
    Footprint footprint)
    implements Serializable {}
