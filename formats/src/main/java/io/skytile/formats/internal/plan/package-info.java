/** Lists the inputs of a job, cuts them into splits and opens those. */
package io.skytile.formats.internal.plan;
