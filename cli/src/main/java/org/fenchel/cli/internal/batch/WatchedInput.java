package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * An input of a running job. The command reads the file for itself, so the hash taken beforehand is
 * that of the bytes it read only if the file stayed as it was throughout. The file's times show a
 * change that was undone again, and a second hash shows one that left the times alone.
 */
final class WatchedInput {
  /** The times of files move in steps of up to 16 ms, or on old file systems of two seconds. */
  private static final Duration TICK = Duration.ofMillis(20);

  private static final Duration COARSE_TICK = Duration.ofSeconds(2);

  private final Path file;
  private final String history;
  private final Fingerprint fingerprint;

  /** Fetches and hashes an input. */
  WatchedInput(String name, JobStorage storage) throws IOException {
    // The stamp comes first, so that any later change shows at the next call.
    String stamp = storage.stamp(name);
    if (stamp == null) {
      throw new IllegalArgumentException(name + ": no such file.");
    }
    file = storage.input(name);
    history = LocalStorage.history(file);
    awaitNextTick();
    fingerprint = new Fingerprint(name, Fingerprint.rememberedDigest(file, history), stamp);
  }

  /** A file written in this tick of the clock could change again and keep its times. */
  private void awaitNextTick() throws IOException {
    Instant changed = LocalStorage.lastChange(file);
    Duration tick = changed.equals(changed.truncatedTo(ChronoUnit.SECONDS)) ? COARSE_TICK : TICK;
    Duration age = Duration.between(changed, Instant.now());
    if (age.compareTo(tick) < 0) {
      try {
        Thread.sleep((age.isNegative() ? tick : tick.minus(age)).toMillis() + 1);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("the job was interrupted");
      }
    }
  }

  /** Returns the local file for the command to read. */
  Path file() {
    return file;
  }

  Fingerprint fingerprint() {
    return fingerprint;
  }

  /** Returns whether the file has been written, replaced or removed, without reading it. */
  boolean wasTouched() {
    try {
      return !LocalStorage.history(file).equals(history);
    } catch (IOException e) {
      return true;
    }
  }

  /** Returns whether the command may have read other bytes than those hashed. */
  boolean hasChanged() {
    try {
      if (wasTouched()) {
        return true;
      }
      if (Fingerprint.digest(Files.newInputStream(file)).equals(fingerprint.sha256())) {
        return false;
      }
      Fingerprint.forgetDigests();
      return true;
    } catch (IOException e) {
      return true;
    }
  }
}
