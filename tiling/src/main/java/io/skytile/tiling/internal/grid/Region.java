package io.skytile.tiling.internal.grid;

import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Footprint;

/** A full-width run of an image's rows that one task answers for, and where its bytes lie. */
public record Region(Window rows, Footprint footprint) {}
