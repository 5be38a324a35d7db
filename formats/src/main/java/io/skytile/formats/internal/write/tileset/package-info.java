/** Writes and updates tile sets. */
package io.skytile.formats.internal.write.tileset;
