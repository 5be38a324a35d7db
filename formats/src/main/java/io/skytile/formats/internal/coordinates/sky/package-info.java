/** Maps pixels to the sky by the WCS of a FITS header. */
package io.skytile.formats.internal.coordinates.sky;
