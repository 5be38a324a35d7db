package io.skytile.formats.internal.image.decode;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Vector loads from a direct buffer. JDK 17 loads from the buffer and later JDKs from a memory
 * segment, so the call is chosen at run time; the JIT inlines a constant handle like any method.
 */
final class NativeLoads {
  /** From a direct buffer, at position 0, to the object that {@link #LOAD} takes. */
  static final MethodHandle MEMORY;

  /** From that object and an int offset to a ByteVector of the preferred species. */
  static final MethodHandle LOAD;

  private static final int FIRST_JDK_WITH_SEGMENTS = 19;

  static {
    try {
      MethodHandles.Lookup lookup = MethodHandles.publicLookup();
      boolean segments = Runtime.version().feature() >= FIRST_JDK_WITH_SEGMENTS;
      Class<?> memory =
          segments ? Class.forName("java.lang.foreign.MemorySegment") : ByteBuffer.class;
      MethodHandle view =
          segments
              ? lookup.findStatic(memory, "ofBuffer", methodType(memory, Buffer.class))
              : MethodHandles.identity(memory);
      MethodHandle load =
          lookup.findStatic(
              ByteVector.class,
              segments ? "fromMemorySegment" : "fromByteBuffer",
              methodType(
                  ByteVector.class,
                  VectorSpecies.class,
                  memory,
                  segments ? long.class : int.class,
                  ByteOrder.class));
      load = MethodHandles.insertArguments(load, 3, ByteOrder.LITTLE_ENDIAN);
      load = MethodHandles.insertArguments(load, 0, ByteVector.SPECIES_PREFERRED);
      MEMORY = view.asType(methodType(Object.class, ByteBuffer.class));
      LOAD = load.asType(methodType(ByteVector.class, Object.class, int.class));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "This Java's vector module is unknown. Run with -Dskytile.kernels=scalar.", e);
    }
  }

  private NativeLoads() {}
}
