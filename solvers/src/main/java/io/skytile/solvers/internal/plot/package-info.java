/** Small charts as PNG files. They need neither a display nor fonts. */
package io.skytile.solvers.internal.plot;
