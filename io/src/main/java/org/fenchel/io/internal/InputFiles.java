package org.fenchel.io.internal;

import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.fenchel.io.InputException;

/** The one place where input is opened: it explains a missing file and unpacks gzip by content. */
public final class InputFiles {
  private static final int BUFFER = 1 << 16;

  private InputFiles() {}

  /** Opens a file or pipe. Damaged gzip data fails with an {@link InputException} when reached. */
  public static InputStream open(Path file) throws IOException {
    return unpacked(file, openRaw(file));
  }

  /** Takes over a stream of the file's bytes, and unpacks them if they are gzip. */
  public static InputStream unpacked(Path file, InputStream raw) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, 2);
    try {
      byte[] magic = in.readNBytes(2);
      in.unread(magic);
      boolean gzip = magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b;
      return gzip ? new Unpacked(file, new Counted(in)) : in;
    } catch (IOException e) {
      in.close();
      throw e instanceof EOFException || e instanceof ZipException ? damaged(file) : e;
    }
  }

  /**
   * Lifts the limit on how far gzip may expand, for a format whose header states a size that is
   * checked. An empty mask or volume packs as tightly as a bomb.
   */
  public static void allowAnyExpansion(InputStream opened) {
    if (opened instanceof Unpacked unpacked) {
      unpacked.limited = false;
    }
  }

  private static InputStream openRaw(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(file, "this is a folder, not a file.");
    }
    try {
      file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
      // A channel would be closed by the interrupt that cancels a solve, and cannot peek at a pipe.
      return new FileInputStream(file.toFile());
    } catch (NoSuchFileException e) {
      throw new InputException(file, "no such file.");
    } catch (AccessDeniedException e) {
      throw new InputException(file, "cannot read it: permission denied.");
    } catch (FileSystemException e) {
      throw new InputException(file, "cannot read it: " + e.getReason() + ".");
    }
  }

  private static InputException damaged(Path file) {
    return new InputException(file, "the gzip data is cut off or damaged.");
  }

  /**
   * The JDK looks for another member of a gzip file only if bytes are ready, which in a pipe they
   * may not be, and takes a member whose header is damaged for the end. This class closes both
   * holes.
   */
  private static final class Unpacked extends GZIPInputStream {
    private static final int TRAILER = 8;

    private final Path file;
    private final Counted packed;
    private long countAtLastFill;
    private boolean limited = true;
    private long stretchStart;
    private long unpackedInStretch;

    Unpacked(Path file, Counted packed) throws IOException {
      super(packed, BUFFER);
      this.file = file;
      this.packed = packed;
    }

    @Override
    protected void fill() throws IOException {
      super.fill();
      countAtLastFill = packed.count;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count;
      try {
        count = super.read(target, offset, length);
      } catch (EOFException | ZipException e) {
        throw damaged(file);
      }
      if (count < 0 && packed.count - countAtLastFill + inf.getRemaining() > TRAILER) {
        throw damaged(file);
      }
      unpackedInStretch += Math.max(0, count);
      if (limited && unpackedInStretch >= ReadLimits.ALLOWANCE) {
        checkStretch();
      }
      return count;
    }

    /** Each stretch is judged by itself, so that a bomb cannot hide behind honest data. */
    private void checkStretch() throws InputException {
      long consumed = packed.count - inf.getRemaining();
      if (unpackedInStretch > ReadLimits.MOST_EXPANSION * (consumed - stretchStart)) {
        throw new InputException(
            file,
            "the gzip data unpacks to more than "
                + ReadLimits.MOST_EXPANSION
                + " times its size. If that is as it should be, unpack the file first.");
      }
      stretchStart = consumed;
      unpackedInStretch = 0;
    }
  }

  private static final class Counted extends FilterInputStream {
    private long count;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }

    @Override
    public int read() throws IOException {
      int next = in.read();
      count += next < 0 ? 0 : 1;
      return next;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int read = in.read(target, offset, length);
      count += Math.max(0, read);
      return read;
    }
  }
}
