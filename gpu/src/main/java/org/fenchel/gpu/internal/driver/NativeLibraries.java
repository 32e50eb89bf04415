package org.fenchel.gpu.internal.driver;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import jcuda.JCudaVersion;
import jcuda.LibUtils;

/**
 * Loads JCuda's libraries from the user's cache. Left alone, JCuda unpacks them to fixed names in
 * the temporary folder, where another process may find one half written, or have put its own.
 */
public final class NativeLibraries {
  private static final String TEMPORARY = "java.io.tmpdir";

  private NativeLibraries() {}

  /**
   * Unpacks a library, and initialises the class that loads it. JCuda takes a file that is already
   * in the folder which {@code java.io.tmpdir} names, and has no other setting for this.
   */
  public static synchronized void load(String library, Runnable initialise) {
    String name = LibUtils.createPlatformLibraryName(library + "-" + JCudaVersion.get());
    String usual = System.getProperty(TEMPORARY);
    System.setProperty(TEMPORARY, unpack(System.mapLibraryName(name)).toString());
    try {
      initialise.run();
    } finally {
      System.setProperty(TEMPORARY, usual);
    }
  }

  /** Returns the folder that has the file, unless the class path lacks it. */
  private static Path unpack(String file) {
    try {
      try {
        return unpack(file, Platform.cache());
      } catch (IOException readOnly) {
        Path own = Files.createTempDirectory("fenchel");
        own.toFile().deleteOnExit();
        own.resolve(file).toFile().deleteOnExit();
        return unpack(file, own);
      }
    } catch (IOException e) {
      throw new LinkageError(file + " cannot be unpacked: " + e, e);
    }
  }

  private static Path unpack(String file, Path folder) throws IOException {
    if (!Files.exists(folder.resolve(file))) {
      try (InputStream in = LibUtils.class.getResourceAsStream("/lib/" + file)) {
        if (in != null) {
          Platform.writeWhole(folder.resolve(file), in.readAllBytes());
        }
      }
    }
    return folder;
  }
}
