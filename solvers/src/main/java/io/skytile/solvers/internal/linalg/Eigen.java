package io.skytile.solvers.internal.linalg;

/**
 * Eigenvalues of a symmetric matrix in descending order, with their unit eigenvectors.
 *
 * @param vectors one eigenvector a row, of arbitrary sign
 */
public record Eigen(double[] values, DoubleMatrix vectors) {}
