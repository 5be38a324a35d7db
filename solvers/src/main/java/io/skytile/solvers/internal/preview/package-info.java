/** Draws an image as a picture that fits a screen. */
package io.skytile.solvers.internal.preview;
