/** NumPy's .npy arrays. */
package io.skytile.formats.internal.npy;
