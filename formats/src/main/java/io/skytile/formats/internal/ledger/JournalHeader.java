package io.skytile.formats.internal.ledger;

import java.util.Map;

/**
 * The first line of a journal.
 *
 * @param application the cluster application that wrote it, or empty
 * @param overwrite whether the run was allowed to replace what it found
 * @param output of a FINISHED journal: the stamp that the output must have for it to count
 * @param digest of a FINISHED journal: a hash of the inputs in their order
 */
record JournalHeader(
    State state,
    Map<String, String> settings,
    String application,
    boolean overwrite,
    String output,
    String digest) {
  /** How a journal stands to those before it. */
  enum State {
    /** It replaces them. */
    STARTED,
    /** It adds to them. */
    RESUMED,
    /** It replaces them, and lists all that the output holds. */
    FINISHED
  }
}
