package org.fenchel.spark.internal.rows;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.internal.TextSource;

/**
 * The part of a text file that one task reads.
 *
 * @param name the file as messages call it
 */
record TextSplit(URI file, String name, long from, long to) implements Serializable {
  /** The readers put this before their messages, where it gives way to the real place. */
  static final Path PLACEHOLDER = Path.of("text");

  /** Opens the text. A gzipped file has only one split, which ends at {@link Long#MAX_VALUE}. */
  TextSource open(Configuration hadoop) throws IOException {
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(file);
    FSDataInputStream in = FileSystems.of(path, hadoop).open(path);
    try {
      return TextSource.of(
          PLACEHOLDER,
          to == Long.MAX_VALUE
              ? InputFiles.unpacked(PLACEHOLDER, in)
              : new LineRange(in, from, to));
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  long countLines(Configuration hadoop) throws IOException {
    long lines = 0;
    try (TextSource text = open(hadoop)) {
      for (TextSource.Block block = new TextSource.Block(); text.next(block); ) {
        for (int at = 0; at < block.length(); lines++) {
          at = TextSource.nextLine(block.bytes(), at, block.length());
        }
      }
    }
    return lines;
  }
}
