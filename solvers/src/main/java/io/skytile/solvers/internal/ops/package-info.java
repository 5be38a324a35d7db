/** Operations, which make a source of sources. They know neither files nor engines. */
package io.skytile.solvers.internal.ops;
