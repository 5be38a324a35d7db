/** The parts of an image's metadata, and their translation between formats. Not public API. */
package io.skytile.formats.internal.meta;
