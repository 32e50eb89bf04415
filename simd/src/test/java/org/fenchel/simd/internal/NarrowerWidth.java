package org.fenchel.simd.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Leaves out the run at 256 bits where it would repeat the run at the machine's own width. */
public final class NarrowerWidth implements ExecutionCondition {
  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    return context.getTestClass().isPresent() && endsAt256Bits()
        ? ConditionEvaluationResult.disabled("the first run had this processor's widest vectors")
        : ConditionEvaluationResult.enabled("the processor may have wider vectors");
  }

  private static boolean endsAt256Bits() {
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return System.getProperty("os.arch").matches("amd64|x86_64")
        && Integer.parseInt(vm.getVMOption("UseAVX").getValue()) < 3;
  }
}
