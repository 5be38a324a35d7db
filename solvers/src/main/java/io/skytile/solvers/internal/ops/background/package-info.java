/** The sky of an image and its noise, estimated on a mesh of cells. */
package io.skytile.solvers.internal.ops.background;
