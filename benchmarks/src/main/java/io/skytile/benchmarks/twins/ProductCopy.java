package io.skytile.benchmarks.twins;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A copy of the product's classes with its own choice of kernels. With two of them one JVM makes
 * the same call on both twins, and the product itself selects each.
 */
final class ProductCopy extends ClassLoader {
  private static final String SWITCH = "skytile.kernels";

  /** Takes a value of {@code -Dskytile.kernels}. */
  ProductCopy(String kernels) throws ClassNotFoundException {
    super(ProductCopy.class.getClassLoader());
    String before = System.getProperty(SWITCH, "");
    System.setProperty(SWITCH, kernels);
    try {
      Class.forName("io.skytile.tiling.internal.simd.VectorSupport", true, this);
    } finally {
      System.setProperty(SWITCH, before);
    }
  }

  /** This copy's {@link Kernels}. */
  @SuppressWarnings("unchecked")
  Map<String, Runnable> kernels() throws ReflectiveOperationException {
    Object kernels = loadClass(Kernels.class.getName()).getConstructor().newInstance();
    return ((Supplier<Map<String, Runnable>>) kernels).get();
  }

  boolean hasLoaded(String className) {
    return findLoadedClass(className) != null;
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith("io.skytile.")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded != null ? loaded : findClass(name);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException unreadable) {
      throw new ClassNotFoundException(name, unreadable);
    }
  }
}
