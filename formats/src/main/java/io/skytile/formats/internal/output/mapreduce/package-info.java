/** What the public OutputFormats are made of. */
package io.skytile.formats.internal.output.mapreduce;
