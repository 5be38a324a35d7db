/** The files around a subtraction: its reference, and the table and the plot of its candidates. */
package io.skytile.solvers.internal.candidates;
