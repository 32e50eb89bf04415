package org.fenchel.io.image;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.InflaterInputStream;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Decoder;
import org.fenchel.io.image.internal.Exif;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.JdkCodecs;
import org.fenchel.io.image.internal.MemoryInput;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.Orientation;
import org.fenchel.io.image.internal.Resolution;
import org.fenchel.io.image.internal.colour.Colours;
import org.fenchel.io.image.internal.colour.DirectColours;
import org.fenchel.io.image.internal.colour.PaletteColours;
import org.fenchel.io.internal.InputSize;
import org.jspecify.annotations.Nullable;

/**
 * Reads PNG. It verifies every checksum, which ImageIO does not, and takes the ancillary chunks
 * out, so that the decoder sees only the pixels and returns them as stored.
 */
final class PngReader {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final int CHUNK_FRAME = 12;
  private static final int MAX_PROFILE = 1 << 24;
  private static final int PALETTE = 3;

  private final Path file;
  private final byte[] bytes;
  private final ByteBuffer buffer;
  private final List<String> warnings = new ArrayList<>();
  private final ByteArrayOutputStream colourChunks = new ByteArrayOutputStream();
  private byte[] palette = {};
  private byte[] transparency = {};
  private byte[] profile = {};
  private @Nullable Resolution resolution;
  private Orientation orientation = Orientation.UPRIGHT;
  private long compressedBytes;
  private int keptBytes = SIGNATURE.length;

  private PngReader(Path file, byte[] bytes) {
    this.file = file;
    this.bytes = bytes;
    this.buffer = ByteBuffer.wrap(bytes);
  }

  /**
   * Decodes a file, and overwrites its bytes.
   *
   * @param whole whether there must be room for the planes of the whole image too
   */
  static StoredImage read(Path file, byte[] bytes, boolean whole) throws IOException {
    return new PngReader(file, bytes).decode(whole);
  }

  private StoredImage decode(boolean whole) throws IOException {
    walkChunks();
    long width = Integer.toUnsignedLong(buffer.getInt(16));
    long height = Integer.toUnsignedLong(buffer.getInt(20));
    BandLayout layout = layout(bytes[24] & 0xff, bytes[25] & 0xff);
    double rawBytes = (double) width * (double) height * layout.bands() * layout.bits() / 8;
    if (rawBytes > (double) (compressedBytes * InputSize.DEFLATE_RATIO)) {
      throw ImageLimits.moreThanTheFileHolds(file, width, height);
    }
    layout.checkSize(file, width, height, whole);
    MemoryInput input = new MemoryInput(bytes, keptBytes);
    Raster raster =
        new Decoder(file, ImageFormat.PNG)
            .decode(JdkCodecs.reader(ImageFormat.PNG), input, Decoder.Output.IMAGE);
    Metadata metadata = new Metadata(profile, colourChunks.toByteArray(), resolution);
    return new StoredRaster(raster, layout, orientation, metadata, warnings);
  }

  private void walkChunks() throws InputException {
    int at = SIGNATURE.length;
    if (bytes.length >= at && !Arrays.equals(bytes, 0, at, SIGNATURE, 0, at)) {
      throw new InputException(
          file, "the PNG signature is damaged, as by a transfer in text mode.");
    }
    CRC32 checksum = new CRC32();
    String name = "";
    while (!name.equals("IEND")) {
      int room = bytes.length - at - CHUNK_FRAME;
      if (room < 0 || Integer.toUnsignedLong(buffer.getInt(at)) > room) {
        throw new InputException(
            file,
            "the PNG is cut off: it ends at byte " + bytes.length + ", before its last chunk.");
      }
      int length = buffer.getInt(at);
      checksum.reset();
      checksum.update(bytes, at + 4, 4 + length);
      if ((int) checksum.getValue() != buffer.getInt(at + 8 + length)) {
        throw damaged("the chunk at byte " + at + " fails its checksum");
      }
      name = new String(bytes, at + 4, 4, StandardCharsets.US_ASCII);
      if (name.equals("CgBI")) {
        throw new InputException(file, "this is Apple's CgBI variant. Save it as a standard PNG.");
      }
      if (at == SIGNATURE.length && (!name.equals("IHDR") || length != 13)) {
        throw damaged("it does not start with a header chunk");
      }
      take(name, at, length);
      at += CHUNK_FRAME + length;
    }
  }

  private void take(String name, int at, int length) throws InputException {
    int data = at + 8;
    switch (name) {
      case "IHDR", "IEND" -> {
        if (name.equals("IHDR") && at != SIGNATURE.length) {
          throw damaged("there is a second header at byte " + at);
        }
        keep(at, length);
      }
      case "IDAT" -> {
        compressedBytes += length;
        keep(at, length);
      }
      case "PLTE" -> {
        palette = Arrays.copyOfRange(bytes, data, data + length);
        keep(at, length);
      }
      case "tRNS" -> transparency = Arrays.copyOfRange(bytes, data, data + length);
      case "gAMA", "cHRM", "sRGB", "cICP" -> colourChunks.write(bytes, at, CHUNK_FRAME + length);
      case "iCCP" -> readProfile(data, data + length);
      case "pHYs" -> resolution = length == 9 ? resolution(data) : null;
      case "eXIf" -> orientation = Exif.read(file, bytes, data, length, warnings).orientation();
      case "acTL" -> {
        if (length == 8 && buffer.getInt(data) > 1) {
          throw new InputException(
              file,
              "this is an animation of "
                  + buffer.getInt(data)
                  + " frames. Save one frame per file.");
        }
      }
      default -> {
        if (Character.isUpperCase(name.charAt(0))) {
          throw damaged("the chunk at byte " + at + " is required but of an unknown kind");
        }
      }
    }
  }

  /** Moves a chunk up behind those kept so far. */
  private void keep(int at, int length) {
    System.arraycopy(bytes, at, bytes, keptBytes, CHUNK_FRAME + length);
    keptBytes += CHUNK_FRAME + length;
  }

  private @Nullable Resolution resolution(int at) {
    boolean perMetre = bytes[at + 8] == 1;
    double divisor = perMetre ? 100 : 1;
    return Resolution.of(
        buffer.getInt(at) / divisor,
        buffer.getInt(at + 4) / divisor,
        perMetre ? Resolution.Unit.CENTIMETRE : Resolution.Unit.NONE);
  }

  private void readProfile(int from, int to) {
    // A name, a zero and the compression method come before the zlib stream.
    int zero = from;
    while (zero < to && bytes[zero] != 0) {
      zero++;
    }
    int start = Math.min(zero + 2, to);
    try (InputStream in =
        new InflaterInputStream(new ByteArrayInputStream(bytes, start, to - start))) {
      byte[] unpacked = in.readNBytes(MAX_PROFILE);
      if (in.read() < 0) {
        profile = unpacked;
      } else {
        warnings.add("The colour profile is larger than 16 MiB, and is left out.");
      }
    } catch (IOException e) {
      warnings.add("The colour profile is damaged, and is left out.");
    }
  }

  private BandLayout layout(int bits, int colourType) throws InputException {
    boolean wholeBytes = bits == 8 || bits == 16;
    boolean packed = bits == 1 || bits == 2 || bits == 4;
    boolean valid =
        switch (colourType) {
          case 0 -> wholeBytes || packed;
          case PALETTE -> bits == 8 || packed;
          case 2, 4, 6 -> wholeBytes;
          default -> false;
        };
    if (!valid) {
      throw damaged("its header has colour type " + colourType + " with " + bits + " bits");
    }
    SampleType type = SampleType.integer(bits, false);
    if (colourType == PALETTE) {
      return new BandLayout(type, bits, 1, paletteColours(), BandLayout.AlphaBand.NONE);
    }
    int channels = (colourType & 2) == 0 ? 1 : 3;
    if ((colourType & 4) != 0) {
      return new BandLayout(
          type, bits, channels + 1, new DirectColours(channels), BandLayout.AlphaBand.STRAIGHT);
    }
    int[] key = new int[transparency.length == 2 * channels ? channels : 0];
    for (int c = 0; c < key.length; c++) {
      key[c] = ByteBuffer.wrap(transparency).getChar(2 * c) & ((1 << bits) - 1);
    }
    return new BandLayout(
        type, bits, channels, new DirectColours(channels, key), BandLayout.AlphaBand.NONE);
  }

  private Colours paletteColours() throws InputException {
    int size = palette.length / 3;
    if (size == 0) {
      throw damaged("its palette is missing");
    }
    int[][] rgb = new int[3][size];
    for (int i = 0; i < 3 * size; i++) {
      rgb[i % 3][i / 3] = palette[i] & 0xff;
    }
    int[] alpha = new int[transparency.length == 0 ? 0 : size];
    for (int i = 0; i < alpha.length; i++) {
      alpha[i] = i < transparency.length ? transparency[i] & 0xff : 0xff;
    }
    return new PaletteColours(file, rgb[0], rgb[1], rgb[2], alpha);
  }

  private InputException damaged(String cause) {
    return new InputException(file, "the PNG is damaged: " + cause + ".");
  }
}
