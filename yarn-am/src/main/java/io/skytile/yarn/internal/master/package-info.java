/** The application master. {@code Allocator} decides; the other classes talk to YARN for it. */
package io.skytile.yarn.internal.master;
