/** What the OutputFormats need to write images from MapReduce tasks. */
package io.skytile.formats.internal.write.mapreduce;
