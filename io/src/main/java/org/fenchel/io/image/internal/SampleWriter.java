package org.fenchel.io.image.internal;

import java.io.IOException;

/** A file that has been started, and takes the samples of its image in row-major order. */
public interface SampleWriter {
  /** Appends whole pixels, whose samples are interleaved and in the range of the stored type. */
  void write(double[] samples, int count) throws IOException;

  /** Ends the file, once it has every sample. */
  void finish() throws IOException;
}
