/** Reads and writes FITS, plain or tile-compressed. */
package io.skytile.formats.internal.fits;
