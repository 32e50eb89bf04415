package org.fenchel.io.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;

/** Test images, and files put together byte by byte from the formats' specifications. */
final class Pictures {
  private Pictures() {}

  static Image noise(int channels, int height, int width) {
    Random random = new Random(1);
    List<Tensor> planes = new ArrayList<>();
    for (int c = 0; c < channels; c++) {
      planes.add(Tensor.wrap(random.doubles((long) height * width).toArray(), height, width));
    }
    return Image.of(Tensor.ofBlocks(planes));
  }

  static Image stack(int channels, int depth, int height, int width) {
    Tensor rows = noise(channels, depth * height, width).pixels();
    return Image.of(rows.reshape(Shape.of(depth, height, width)));
  }

  /** Returns the colour planes and then alpha. */
  static double[] samples(Image image) {
    return image.alpha() == null
        ? image.pixels().toDoubleArray()
        : Tensor.ofBlocks(List.of(image.pixels(), image.alpha().plane())).toDoubleArray();
  }

  static Image read(Path folder, byte[] bytes) throws IOException {
    return ImageFiles.read(Files.write(folder.resolve("input"), bytes));
  }

  static byte[] bytes(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    return bytes;
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  static byte[] deflate(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  static byte[] npy(String type, String shape, byte[] data) {
    String text = "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + "}\n";
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(bytes(0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, text.length(), 0));
    out.writeBytes(text.getBytes(StandardCharsets.US_ASCII));
    out.writeBytes(data);
    return out.toByteArray();
  }

  /** Each of the rows starts with its filter type. */
  static byte[] png(int width, int height, int bits, int colourType, byte[] rows, byte[]... chunks)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(bytes(0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'));
    ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(height);
    out.writeBytes(chunk("IHDR", header.put(bytes(bits, colourType)).array()));
    for (byte[] chunk : chunks) {
      out.writeBytes(chunk);
    }
    out.writeBytes(chunk("IDAT", deflate(rows)));
    out.writeBytes(chunk("IEND", bytes()));
    return out.toByteArray();
  }

  static byte[] chunk(String name, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length).putInt(data.length);
    chunk.put(name.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, 4 + data.length);
    return chunk.putInt((int) checksum.getValue()).array();
  }

  /** A little-endian grey TIFF of one strip. The fields, of one number each, may override that. */
  static byte[] tiff(int width, int height, int bits, byte[] strip, Map<Integer, Integer> fields) {
    Map<Integer, Integer> all =
        new TreeMap<>(
            Map.of(256, width, 257, height, 258, bits, 262, 1, 273, 8, 279, strip.length));
    all.putAll(fields);
    ByteBuffer out = ByteBuffer.allocate(14 + strip.length + 12 * all.size());
    out.order(ByteOrder.LITTLE_ENDIAN).put(bytes('I', 'I', 42, 0)).putInt(8 + strip.length);
    out.put(strip).putShort((short) all.size());
    all.forEach((tag, n) -> out.putShort(tag.shortValue()).putShort((short) 4).putInt(1).putInt(n));
    return out.array();
  }
}
