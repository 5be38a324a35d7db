/**
 * Real HDFS and YARN daemons on loopback. This is a program, not a library: its class path must
 * never meet Spark's, so {@code skytile testbed} runs it as a process.
 */
package io.skytile.testbed;
