/**
 * Runs a Spark job on YARN with executors placed on its blocks. Nothing here or below is public
 * API. This package holds what the client and the master share, and knows no Spark.
 */
package io.skytile.yarn.internal;
