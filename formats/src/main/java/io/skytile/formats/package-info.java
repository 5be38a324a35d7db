/** Public Hadoop InputFormats, OutputFormats and Writables for images. */
package io.skytile.formats;
