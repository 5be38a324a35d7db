/** Reads catalogues row by row. */
package io.skytile.formats.internal.input.table;
