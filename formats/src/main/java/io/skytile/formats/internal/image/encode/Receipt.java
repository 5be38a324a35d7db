package io.skytile.formats.internal.image.encode;

import io.skytile.formats.internal.image.encode.ImageEncoder.EncodedRun;
import java.io.Serializable;
import java.util.List;

/**
 * Proof that one attempt of a task wrote its run.
 *
 * @param parts the attempt's files in the scratch folder, one a plane; none if it wrote in place
 */
public record Receipt(EncodedRun run, List<String> parts) implements Serializable {}
