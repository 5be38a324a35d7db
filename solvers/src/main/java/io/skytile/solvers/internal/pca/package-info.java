/** Principal components and minimum noise fractions of cubes, in two passes over their tiles. */
package io.skytile.solvers.internal.pca;
