package org.fenchel.cli.internal.start;

/**
 * Adds the Vector API to a running JVM.
 *
 * <p>With {@code --add-modules}, the JVM prints a warning about incubator modules that no flag
 * turns off, and gives up its archived module graph. The call that the JDK uses to load its own
 * agents does neither. The jar's manifest grants access to it.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /** Returns whether the module is there. If not, the router says so and how to add it. */
  static boolean load() {
    try {
      if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, NAME);
      }
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
