/**
 * Reads and writes TIFF, BigTIFF and GeoTIFF. A <em>chunk</em> is a strip or a tile of the file.
 * Not public API.
 */
package io.skytile.formats.internal.tiff;
