/** Bundles: the same rows of several aligned images, read by one task in place of a join. */
package io.skytile.formats.internal.bundle;
