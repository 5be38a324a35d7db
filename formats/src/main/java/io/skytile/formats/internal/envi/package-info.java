/** Reads ENVI: a text header beside a file of raw samples. Not public API. */
package io.skytile.formats.internal.envi;
