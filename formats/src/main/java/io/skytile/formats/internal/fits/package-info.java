/** Reads FITS: headers, plain images and tile-compressed images. Not public API. */
package io.skytile.formats.internal.fits;
