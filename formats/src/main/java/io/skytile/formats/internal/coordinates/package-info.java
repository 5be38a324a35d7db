/** Where an image lies on a map or on the sky, as its file declares it. */
package io.skytile.formats.internal.coordinates;
