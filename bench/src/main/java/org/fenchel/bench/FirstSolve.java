package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Path;
import org.fenchel.bench.jmh.ConvergenceCheck;
import org.fenchel.imaging.Denoise;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Result;

/** A host program that denoises one image, and prints how long the solve took. */
public final class FirstSolve {
  private FirstSolve() {}

  /** The arguments are the input, the output, and {@code λ}. */
  public static void main(String[] arguments) throws IOException {
    Image noisy = ImageFiles.read(Path.of(arguments[0]));
    Result<Tensor> clean =
        ConvergenceCheck.converged(
            Denoise.totalVariation(noisy.pixels())
                .lambda(Double.parseDouble(arguments[2]))
                .solve());
    ImageFiles.write(noisy.withPixels(clean.solution()), Path.of(arguments[1]));
    System.out.println(
        "{\"solve_seconds\":"
            + clean.solveTime().toNanos() / 1e9
            + ",\"objective\":"
            + clean.objective()
            + "}");
  }
}
