/**
 * The only package that uses classes private to Spark. They may change in any release, so Spark's
 * version is pinned and the runtime is shipped.
 */
package io.skytile.yarn.internal.spark;
