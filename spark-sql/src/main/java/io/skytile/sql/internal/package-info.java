/** The views of the data source, their scan, and the writer of tiles. */
package io.skytile.sql.internal;
