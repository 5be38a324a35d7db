package io.skytile.cli.run;

/** The values of {@code --engine}. */
public enum EngineKind {
  THREADS,
  SPARK
}
