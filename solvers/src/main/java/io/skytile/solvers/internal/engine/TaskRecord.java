package io.skytile.solvers.internal.engine;

import java.util.List;

/**
 * What one task measured.
 *
 * @param plannedBytes those of its footprint
 * @param local whether it ran on a host of its footprint, or read nothing from another host
 * @param vector whether its process has the vector kernels
 * @param file one of the files that it read, or empty
 * @param fallbacks why it had to take a slower path
 */
public record TaskRecord(
    String host,
    long startMillis,
    long endMillis,
    long plannedBytes,
    long bytesRead,
    long remoteBytesRead,
    boolean local,
    boolean vector,
    String file,
    List<String> fallbacks) {}
