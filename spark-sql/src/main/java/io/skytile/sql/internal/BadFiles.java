package io.skytile.sql.internal;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.plan.InputLister;
import java.io.Serializable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends a query at a file that cannot be read, or names it in the log and goes on. */
record BadFiles(boolean ignored) implements InputLister.FaultHandler, Serializable {
  static final Logger LOG = LoggerFactory.getLogger("io.skytile.sql");

  @Override
  public void skip(BadInputException fault) throws BadInputException {
    if (!ignored) {
      throw fault;
    }
    LOG.warn("Skipped a file. {}", fault.getMessage());
  }
}
