/** The command line. Its commands, flags and report keys are stable; its classes are not API. */
package io.skytile.cli;
