package io.skytile.benchmarks.twins;

import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Reaches the kernels, which are private to their packages. An owner is an object, or the name of a
 * class after {@code io.skytile.}.
 */
final class Hidden {
  private Hidden() {}

  /** A call that can be repeated. */
  static Runnable call(Object owner, String name, Object... arguments) {
    Method method = find(type(owner).getDeclaredMethods(), name, arguments);
    return () -> {
      try {
        method.invoke(owner, arguments);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(name, e);
      }
    };
  }

  static Object result(Object owner, String name, Object... arguments) {
    try {
      return find(type(owner).getDeclaredMethods(), name, arguments).invoke(owner, arguments);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  static Object create(String owner, Object... arguments) {
    Class<?> type = type(owner);
    try {
      return find(type.getDeclaredConstructors(), type.getName(), arguments).newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(owner, e);
    }
  }

  private static Class<?> type(Object owner) {
    try {
      return owner instanceof String name ? Class.forName("io.skytile." + name) : owner.getClass();
    } catch (ClassNotFoundException e) {
      throw new LinkageError(owner.toString(), e);
    }
  }

  private static <T extends Executable> T find(T[] candidates, String name, Object[] arguments) {
    for (T candidate : candidates) {
      if (candidate.getName().equals(name) && takes(candidate, arguments)) {
        candidate.setAccessible(true);
        return candidate;
      }
    }
    throw new LinkageError("No " + name + " takes " + Arrays.toString(arguments));
  }

  private static boolean takes(Executable candidate, Object[] arguments) {
    MethodType boxed = MethodType.methodType(void.class, candidate.getParameterTypes()).wrap();
    return boxed.parameterCount() == arguments.length
        && IntStream.range(0, arguments.length)
            .allMatch(i -> boxed.parameterType(i).isInstance(arguments[i]));
  }
}
