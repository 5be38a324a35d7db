/** Writes and checks tile sets. */
package io.skytile.solvers.internal.ingest;
