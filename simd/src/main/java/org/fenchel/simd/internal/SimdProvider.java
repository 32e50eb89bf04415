package org.fenchel.simd.internal;

import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.backend.WorkKind;
import org.fenchel.simd.internal.loop.LanesF32;
import org.fenchel.simd.internal.loop.Loop;
import org.fenchel.simd.internal.loop.Warmup;

/** Finds out once whether this JVM can vectorise, without touching the Vector API if it cannot. */
public final class SimdProvider implements BackendProvider {
  private static final class Check {
    static final Optional<String> OBSTACLE = JvmSupport.obstacle();
  }

  @Override
  public Backend backend() {
    return Backend.SIMD;
  }

  @Override
  public Optional<String> obstacle() {
    return Check.OBSTACLE;
  }

  @Override
  public String detail() {
    return "the Vector API with " + LanesF32.SPECIES.vectorBitSize() + "-bit vectors";
  }

  @Override
  public Kernels open(Request request, Kernels host) {
    return new SimdKernels(request.threads());
  }

  @Override
  public void prepare(WorkKind job) {
    SimdKernels.prepare(job);
  }

  @Override
  public void warmUp() {
    Warmup.request(SimdKernels.loops().toArray(new Loop[0]));
    Warmup.await();
  }
}
