/** Submits and follows applications. No class here may load a Spark class. */
package io.skytile.yarn.internal.client;
