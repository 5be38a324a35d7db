/** What an image is, whatever its format. */
package io.skytile.formats.internal.image;
