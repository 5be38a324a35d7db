/** Reads and writes ENVI. */
package io.skytile.formats.internal.envi;
