package io.skytile.tiling.internal;

import io.skytile.tiling.Window;

/** A full-width run of an image's rows that one task answers for, and where its bytes lie. */
public record Region(Window rows, Footprint footprint) {}
