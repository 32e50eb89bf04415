package org.fenchel.simd.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** The conditions without which Vector API code is far slower than plain loops. */
final class JvmSupport {
  private JvmSupport() {}

  /** Is asked once in a JVM's life. */
  static Optional<String> obstacle() {
    if (!isPresent("jdk.incubator.vector.VectorShape")) {
      // A host program may never look at a result's notices, and this is easy to fix.
      System.getLogger("org.fenchel")
          .log(
              System.Logger.Level.WARNING,
              "Fenchel is using plain loops. For many times the speed, start Java with --add-modules jdk.incubator.vector");
      return Optional.of("the JVM was started without --add-modules jdk.incubator.vector");
    }
    if (!isPresent("com.sun.management.HotSpotDiagnosticMXBean")) {
      return Optional.of("the module jdk.management, which tells what the JVM can do, is missing");
    }
    return Flags.obstacle();
  }

  private static boolean isPresent(String className) {
    try {
      Class.forName(className, false, JvmSupport.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** A separate class, so that it is linked only once both modules are known to be there. */
  private static final class Flags {
    static Optional<String> obstacle() {
      try {
        HotSpotDiagnosticMXBean vm =
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        boolean tiered = Boolean.parseBoolean(vm.getVMOption("TieredCompilation").getValue());
        String mode = System.getProperty("java.vm.info", "");
        if (mode.contains("interpreted")
            || mode.contains("emulated-client")
            || (tiered && Integer.parseInt(vm.getVMOption("TieredStopAtLevel").getValue()) < 4)) {
          return Optional.of("the JVM's optimising compiler (C2) is switched off");
        }
        if (!Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue())) {
          return Optional.of("the processor has no fused multiply-add");
        }
        if (Integer.parseInt(vm.getVMOption("MaxVectorSize").getValue()) < 16) {
          return Optional.of("the processor's vectors have fewer than 128 bits");
        }
        return Optional.empty();
      } catch (IllegalArgumentException e) {
        return Optional.of("this JVM is not HotSpot with its optimising compiler (C2)");
      }
    }
  }
}
