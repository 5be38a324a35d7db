package io.skytile.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.Type;

/**
 * Finds the library members that skytile's classes name and a site's jars lack, without running
 * any.
 */
final class Linkage {
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;

  /** skytile's own master and its client run only on the Spark and Hadoop in lib/. */
  private static final Pattern OWN_MASTER =
      Pattern.compile("io/skytile/yarn/internal/(spark|master|client)/.*");

  private Linkage() {}

  /** Takes skytile's jars, and the class path that they run on. */
  static Set<String> missing(List<Path> own, List<Path> classPath) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (Path jar : classPath) {
      urls.add(jar.toUri().toURL());
    }
    Set<String> missing = new TreeSet<>();
    try (URLClassLoader site =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      for (List<String> use : uses(own)) {
        try {
          Class<?> owner = Class.forName(use.get(0).replace('/', '.'), false, site);
          if (!has(owner, use.get(1), use.get(2))) {
            missing.add(String.join(" ", use));
          }
        } catch (ClassNotFoundException | NoClassDefFoundError absent) {
          missing.add(use.get(0) + " " + absent);
        }
      }
    }
    return missing;
  }

  /** Each as its class, name and descriptor. */
  private static Set<List<String>> uses(List<Path> jars) throws IOException {
    Set<List<String>> uses = new HashSet<>();
    for (Path path : jars) {
      try (JarFile jar = new JarFile(path.toFile())) {
        for (JarEntry entry : Collections.list(jar.entries())) {
          String name = entry.getName();
          if (name.matches("io/skytile/(?!sql/shaded).*\\.class")
              && !OWN_MASTER.matcher(name).matches()) {
            addUses(new ClassReader(jar.getInputStream(entry)), uses);
          }
        }
      }
    }
    uses.removeIf(use -> use.get(0).matches("(\\[|java|jdk/|io/skytile/).*"));
    assertThat(uses).hasSizeGreaterThan(50);
    return uses;
  }

  private static void addUses(ClassReader type, Set<List<String>> uses) {
    char[] buffer = new char[type.getMaxStringLength()];
    for (int item = 1; item < type.getItemCount(); item++) {
      int at = type.getItem(item);
      if (at > 0 && type.readByte(at - 1) >= FIELD && type.readByte(at - 1) <= INTERFACE_METHOD) {
        int member = type.getItem(type.readUnsignedShort(at + 2));
        uses.add(
            List.of(
                type.readClass(at, buffer),
                type.readUTF8(member, buffer),
                type.readUTF8(member + 2, buffer)));
      }
    }
  }

  private static boolean has(Class<?> owner, String name, String descriptor) {
    Stream<? extends Member> declared;
    if (name.equals("<init>")) {
      declared =
          Stream.of(owner.getDeclaredConstructors())
              .filter(made -> Type.getConstructorDescriptor(made).equals(descriptor));
    } else if (descriptor.startsWith("(")) {
      declared =
          Stream.of(owner.getDeclaredMethods())
              .filter(
                  method ->
                      method.getName().equals(name)
                          && Type.getMethodDescriptor(method).equals(descriptor));
    } else {
      declared = Stream.of(owner.getDeclaredFields()).filter(field -> field.getName().equals(name));
    }
    return declared.anyMatch(member -> !Modifier.isPrivate(member.getModifiers()))
        || (!name.equals("<init>")
            && Stream.concat(
                    Stream.ofNullable(owner.getSuperclass()), Stream.of(owner.getInterfaces()))
                .anyMatch(parent -> has(parent, name, descriptor)));
  }
}
