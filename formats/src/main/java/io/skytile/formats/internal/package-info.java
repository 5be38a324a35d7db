/** What all formats share: the image model and its readers. Not public API. */
package io.skytile.formats.internal;
