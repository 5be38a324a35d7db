/** The Spark SQL data source {@code skytile}. It is used by its name, not by its classes. */
package io.skytile.sql;
