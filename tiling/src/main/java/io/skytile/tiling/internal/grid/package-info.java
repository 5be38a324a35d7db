/** Cuts images into regions and tiles. */
package io.skytile.tiling.internal.grid;
