/** Writes FITS images, plain and tile-compressed. */
package io.skytile.formats.internal.output.fits;
