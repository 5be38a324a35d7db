/** The engine of one machine. */
package io.skytile.solvers.internal.engine.threads;
