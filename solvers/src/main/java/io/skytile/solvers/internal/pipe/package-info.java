/** Several commands as one job. */
package io.skytile.solvers.internal.pipe;
