/** Turns stored samples into physical values. */
package io.skytile.formats.internal.image.decode;
