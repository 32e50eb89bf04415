package org.fenchel.bench.jmh;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.io.mps.MpsFiles;
import org.fenchel.kernel.Backend;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramMethod;
import org.fenchel.program.ProgramResult;
import org.fenchel.solver.Options;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The interior-point method on a Netlib program in memory, scaling and ordering included. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class ProgramBenchmark {
  @Param("SIMD")
  public Backend backend;

  @Param("25fv47.mps.gz")
  public String file;

  private Program program;

  @Setup
  public void setUp() throws IOException {
    program = MpsFiles.read(BenchmarkFiles.publicData("lp/" + file)).program();
  }

  @Benchmark
  public ProgramResult interior() {
    return ConvergenceCheck.converged(
        program.solve(ProgramMethod.INTERIOR, Options.defaults().backend(backend)));
  }
}
