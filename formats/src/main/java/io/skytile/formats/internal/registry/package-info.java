/** Chooses the reader or the encoder for a file. */
package io.skytile.formats.internal.registry;
