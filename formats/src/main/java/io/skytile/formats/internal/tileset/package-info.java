/** Tile sets: their manifest, their shards and packs, and where those lie. */
package io.skytile.formats.internal.tileset;
