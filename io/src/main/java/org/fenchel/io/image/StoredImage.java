package org.fenchel.io.image;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** An open image or stack in the form in which its file stores it, from which regions are read. */
interface StoredImage extends Closeable {
  ImageHeader header();

  /** Hands the planes every pixel of their region, in the order that suits the file. */
  void fill(Planes planes) throws IOException;

  /** Returns the most heap that it keeps or needs while it is read. */
  long heldBytes();

  /** Returns what the user should know about the file and what has been read of it. */
  List<String> warnings();
}
