/** Writes PNG. */
package io.skytile.formats.internal.png;
