package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A file as it was at one time. The content decides whether it has changed, and an unchanged {@link
 * JobStorage#stamp} spares reading it.
 */
public record Fingerprint(String path, String sha256, String stamp) implements Serializable {
  private static final int REMEMBERED = 64;
  private static final int BUFFER = 1 << 14;
  private static final long WORTH_REMEMBERING = 1 << 20;

  /** Many jobs of a search read one large file. */
  private static final Map<String, String> RECENT = new ConcurrentHashMap<>();

  /** Returns the hash of a local file, which is read unless it was known in this state. */
  static String rememberedDigest(Path file, String state) throws IOException {
    boolean large = Files.size(file) >= WORTH_REMEMBERING;
    String key = large ? state + " " + file.toAbsolutePath() : "";
    String digest = RECENT.get(key);
    if (digest == null) {
      digest = digest(Files.newInputStream(file));
      if (large) {
        remember(key, digest);
      }
    }
    return digest;
  }

  /** Drops the remembered hashes, once one has proved wrong. */
  static void forgetDigests() {
    RECENT.clear();
  }

  /** Returns the fingerprint with today's stamp, or null if the content is no longer this. */
  @Nullable Fingerprint confirmed(JobStorage storage) throws IOException {
    String now = storage.stamp(path);
    if (now == null || now.equals(stamp)) {
      return now == null ? null : this;
    }
    String key = now + " " + storage.identity(path);
    String digest = RECENT.get(key);
    if (digest == null) {
      digest = digest(storage.open(path));
      remember(key, digest);
    }
    return digest.equals(sha256) ? new Fingerprint(path, sha256, now) : null;
  }

  private static void remember(String key, String digest) {
    if (RECENT.size() >= REMEMBERED) {
      RECENT.clear();
    }
    RECENT.put(key, digest);
  }

  /** Returns the hash of a stream, and closes it. */
  static String digest(InputStream opened) throws IOException {
    try (InputStream in = opened) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      byte[] buffer = new byte[BUFFER];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        digest.update(buffer, 0, count);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256.", e);
    }
  }
}
