/** Dense products, eigenproblems and solves, on OpenBLAS where it loads and in Java elsewhere. */
package io.skytile.solvers.internal.linalg;
