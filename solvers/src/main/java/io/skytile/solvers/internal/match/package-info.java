/**
 * Template matching. Fast estimates only nominate positions; whether one is listed, and with what
 * score, is decided by a direct sum over its own window. So no tile or FFT grid shows in a result.
 */
package io.skytile.solvers.internal.match;
