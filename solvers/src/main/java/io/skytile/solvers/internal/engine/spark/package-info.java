/** The engine of every cluster run. It names no Scala collection, so it runs on 2.12 and 2.13. */
package io.skytile.solvers.internal.engine.spark;
