package org.fenchel.kernel;

/** Where the elements of an array live. */
public enum Device {
  /** The Java heap. */
  HOST,
  /** The memory of an NVIDIA GPU. */
  CUDA
}
