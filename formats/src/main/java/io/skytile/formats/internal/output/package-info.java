/** Writing: outputs that appear whole or not at all, and images that tasks write in parts. */
package io.skytile.formats.internal.output;
