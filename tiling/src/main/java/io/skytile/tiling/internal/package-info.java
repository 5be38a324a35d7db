/** Planning: from pixels to bytes, blocks and hosts. Not public API. */
package io.skytile.tiling.internal;
