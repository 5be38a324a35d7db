/** Reads and writes tables. */
package io.skytile.formats.internal.table;
