/** How solvers run on Spark. Neither this package nor those below it are public API. */
package io.skytile.solvers.internal;
