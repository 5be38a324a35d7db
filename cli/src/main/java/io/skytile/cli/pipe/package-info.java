/** Command lines that are chains of commands. */
package io.skytile.cli.pipe;
