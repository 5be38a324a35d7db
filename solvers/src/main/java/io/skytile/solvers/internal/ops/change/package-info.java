/** Change between two dates of one scene. */
package io.skytile.solvers.internal.ops.change;
