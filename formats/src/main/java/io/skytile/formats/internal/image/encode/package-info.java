/** Turns physical values into stored samples, and hands them to the encoder of a format. */
package io.skytile.formats.internal.image.encode;
