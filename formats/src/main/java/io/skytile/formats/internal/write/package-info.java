/** Writes the images of a job from many tasks, and commits them. */
package io.skytile.formats.internal.write;
