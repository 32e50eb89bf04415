package org.fenchel.operator;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the factories and rules that a catalogue's code never calls. */
public final class Coverage {
  private Coverage() {}

  /**
   * Returns the public methods of the owners that make a product, overloads apart, and go uncalled.
   */
  public static List<Method> uncalled(
      List<Class<?>> catalogue, Class<?> product, Class<?>... owners) {
    Set<String> called =
        new ClassFileImporter()
            .importClasses(catalogue).stream()
                .flatMap(type -> type.getMethodCallsFromSelf().stream())
                .map(call -> call.getTarget().getFullName())
                .collect(Collectors.toSet());
    return Stream.of(owners)
        .flatMap(owner -> Stream.of(owner.getDeclaredMethods()))
        .filter(
            method -> Modifier.isPublic(method.getModifiers()) && method.getReturnType() == product)
        .filter(method -> !called.contains(fullName(method)))
        .toList();
  }

  private static String fullName(Method method) {
    return method.getDeclaringClass().getName()
        + "."
        + method.getName()
        + Stream.of(method.getParameterTypes())
            .map(Class::getName)
            .collect(Collectors.joining(", ", "(", ")"));
  }
}
