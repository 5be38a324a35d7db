/** Runs placed tasks, and measures them. It knows nothing of images. */
package io.skytile.solvers.internal.engine;
