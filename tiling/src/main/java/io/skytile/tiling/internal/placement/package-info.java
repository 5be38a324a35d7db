/** Where bytes lie, and which hosts should work on them. */
package io.skytile.tiling.internal.placement;
