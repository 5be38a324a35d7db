/** Difference imaging: matches a reference to a science frame, subtracts it and finds changes. */
package io.skytile.solvers.internal.ops.subtract;
