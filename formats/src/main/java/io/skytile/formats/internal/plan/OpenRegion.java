package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.image.ImageReader;
import io.skytile.tiling.Window;

/** The full-width rows that a task answers for, and a reader for any window of their image. */
public record OpenRegion(ImageReader reader, Window rows) {}
