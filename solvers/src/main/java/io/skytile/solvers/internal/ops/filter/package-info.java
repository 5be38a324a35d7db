/** Window filters with float results. The median has its own package. */
package io.skytile.solvers.internal.ops.filter;
