package io.skytile.formats.internal.input;

import io.skytile.formats.internal.io.ByteSources;

/**
 * A file that the user asked for.
 *
 * @param selector what stood in brackets after its name, or empty
 */
public record InputFile(FileEntry entry, String selector) {
  /** The name that messages and catalogues show. */
  public String name() {
    return ByteSources.displayName(entry.path());
  }
}
