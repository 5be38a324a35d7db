/** One run: planning, bad inputs, the ledger, the lock, and the commit of its outputs. */
package io.skytile.solvers.internal.run;
