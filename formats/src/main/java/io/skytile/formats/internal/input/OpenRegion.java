package io.skytile.formats.internal.input;

import io.skytile.formats.internal.ImageReader;
import io.skytile.tiling.Window;

/** The full-width rows that a task answers for, and a reader for any window of their image. */
public record OpenRegion(ImageReader reader, Window rows) {}
