/** Public geometry: windows, tiles and rasters. */
package io.skytile.tiling;
