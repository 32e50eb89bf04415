package org.fenchel.io.mps;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.internal.TextSource;
import org.fenchel.program.Program;

/** Reads and writes MPS files, and QPS files, which add a quadratic term to the objective. */
public final class MpsFiles {
  private MpsFiles() {}

  /**
   * Reads a file or pipe in fixed or free form, gzipped or not.
   *
   * @throws InputException if it is malformed or cut off, or has integer variables
   */
  public static MpsProgram read(Path file) throws IOException {
    return read(file, MpsOptions.defaults());
  }

  /**
   * Reads a file or pipe, gzipped or not.
   *
   * @throws InputException if it is malformed or cut off, or is no linear or quadratic program
   */
  public static MpsProgram read(Path file, MpsOptions options) throws IOException {
    try (TextSource source = TextSource.open(file)) {
      return new MpsReader(new MpsLine(file, source), options).read();
    }
  }

  /**
   * Writes a file in free form, whole or not at all. The program is named after the file.
   *
   * @see #write(Program, String, OutputStream)
   */
  public static void write(Program program, Path file) throws IOException {
    try (OutputFile output = OutputFile.create(file)) {
      String name = String.valueOf(file.getFileName());
      int dot = name.lastIndexOf('.');
      write(program, dot > 0 ? name.substring(0, dot) : name, output.stream());
      output.commit();
    }
  }

  /**
   * Writes free form to a stream, which stays open. The program reads back the same to the last
   * bit, with three exceptions that the format forces. A blank in a name becomes an underscore. A
   * side beyond ±1e20 becomes infinite. And of a constraint's two finite limits, the larger in size
   * may move by a rounding error, since only their distance is stored.
   *
   * @throws IllegalArgumentException if a coefficient is 1e20 or more in size, or a constraint's
   *     limits cross
   */
  public static void write(Program program, String name, OutputStream out) throws IOException {
    new MpsWriter(program, out).write(name);
  }
}
