/** A plain MapReduce job that summarises images; it needs no Spark. */
package io.skytile.formats.statistics;
