/** Copies images between formats. */
package io.skytile.solvers.internal.convert;
