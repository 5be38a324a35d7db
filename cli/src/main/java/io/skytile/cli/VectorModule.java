package io.skytile.cli;

/**
 * Loads the vector module after start-up. Asking for it with {@code --add-modules} would print a
 * warning on every run, which no flag turns off.
 */
final class VectorModule {
  private VectorModule() {}

  /** Needs {@code --add-exports=java.base/jdk.internal.module=ALL-UNNAMED}; else does nothing. */
  static boolean load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
      return true;
    } catch (ReflectiveOperationException unavailable) {
      // The plain kernels run instead, and each job says so.
      return false;
    }
  }
}
