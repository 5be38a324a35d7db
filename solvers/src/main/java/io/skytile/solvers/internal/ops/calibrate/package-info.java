/** From raw frames to master frames, and with those to frames that are fit for science. */
package io.skytile.solvers.internal.ops.calibrate;
