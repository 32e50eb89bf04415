package org.fenchel.cli.internal.batch;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import org.fenchel.io.internal.Drafts;
import org.fenchel.io.internal.ReadLimits;
import org.jspecify.annotations.Nullable;

/**
 * The results file. While a batch runs, lines are only added, and a job's last line counts. At the
 * end the file is replaced by one with a line for each job, in the order of the jobs. A failure
 * then takes in the finished result that it displaces, so that a mistaken call loses no work.
 */
final class Journal implements AutoCloseable {
  private static final int BLOCK = 1 << 10;

  private final String name;
  private final JobStorage.Lease lease;
  private final LockedFile file;
  private final FileChannel channel;

  /** Where the last line of each job's text starts. */
  private final LongTable starts = new LongTable();

  /**
   * For each job's text, twice the start of the line with its last result that is no failure, plus
   * 1 if that result is inside a failure.
   */
  private final LongTable finished = new LongTable();

  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private long length;
  private long lines;

  /** Locks the file. */
  Journal(String name, JobStorage.Lease lease) throws IOException {
    this.name = name;
    this.lease = lease;
    this.file = LockedFile.open(lease.file());
    this.channel = file.channel();
  }

  /**
   * Reads what earlier calls left, and cuts off a last line that a crash tore.
   *
   * @return how many other lines are damaged, and so ignored
   * @throws IllegalArgumentException if the file is no results file, or of a later version
   */
  int load() throws IOException {
    int damaged = 0;
    long size = channel.size();
    while (length < size) {
      byte[] bytes = lineAt(length);
      String text = new String(bytes, StandardCharsets.UTF_8).replace("\ufeff", "");
      boolean ended = length + bytes.length < size;
      lines++;
      ResultLine result = ResultLine.parse(text);
      if (result == null) {
        checkOurs(text);
        if (!ended) {
          lines--;
          channel.truncate(length).force(true);
          lease.rewritten();
          break;
        }
        damaged += text.isBlank() ? 0 : 1;
      } else if (result.version() > ResultLine.VERSION) {
        throw refusal(
            "this result has version " + result.version() + ", which needs a later Fenchel.");
      } else {
        index(result, length);
      }
      length += bytes.length;
      if (ended) {
        length++;
      } else {
        pending.write('\n');
      }
    }
    return damaged;
  }

  private void index(ResultLine result, long start) {
    starts.put(LongTable.key(result.job()), start);
    ResultLine kept = finishedIn(result);
    if (kept != null) {
      finished.put(LongTable.key(kept.job()), 2 * start + (result.outcome().failed() ? 1 : 0));
    }
  }

  private static @Nullable ResultLine finishedIn(@Nullable ResultLine result) {
    return result != null && result.outcome().failed() ? result.lastFinished() : result;
  }

  /** A crash leaves the start of a line, or zeros. After a result, anything is taken as damage. */
  private void checkOurs(String text) {
    String start = text.replace("\0", "").strip();
    String opening = ResultLine.START + ResultLine.VERSION + ",\"line\":";
    boolean ours = opening.startsWith(start) || start.startsWith(opening);
    if (!ours && starts.size() == 0) {
      throw refusal(
          "this is not the result of a job, and would be lost. Name another file for the results.");
    }
  }

  private IllegalArgumentException refusal(String cause) {
    return new IllegalArgumentException(name + ", line " + lines + ": " + cause);
  }

  /** Returns the bytes from here to the end of the line, without that. */
  private byte[] lineAt(long start) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream(BLOCK);
    ByteBuffer block = ByteBuffer.allocate(BLOCK);
    while (channel.read(block.clear(), start + line.size()) > 0) {
      int end = 0;
      while (end < block.position() && block.get(end) != '\n') {
        end++;
      }
      line.write(block.array(), 0, end);
      if (end < block.position()) {
        break;
      }
      if (line.size() > ReadLimits.ALLOWANCE) {
        throw ReadLimits.tooLong(Path.of(name), "a line");
      }
    }
    return line.toByteArray();
  }

  /** Returns the last result on disk of a job with this text, or null. */
  private @Nullable ResultLine find(String job) throws IOException {
    ResultLine result = resultAt(starts.get(LongTable.key(job)));
    return result != null && result.job().equals(job) ? result : null;
  }

  /** Returns the last result on disk of a job with this text that is no failure, or null. */
  @Nullable ResultLine findFinished(String job) throws IOException {
    ResultLine result = finishedIn(resultAt(finished.get(LongTable.key(job)) >> 1));
    return result != null && result.job().equals(job) ? result : null;
  }

  /** Returns whether a failure has displaced what {@link #findFinished} returns. */
  boolean isDisplaced(String job) {
    long key = LongTable.key(job);
    return finished.get(key) != 2 * starts.get(key);
  }

  private @Nullable ResultLine resultAt(long start) throws IOException {
    return start < 0 || start >= length ? null : parse(lineAt(start));
  }

  private static @Nullable ResultLine parse(byte[] line) throws IOException {
    return ResultLine.parse(new String(line, StandardCharsets.UTF_8).replace("\ufeff", ""));
  }

  /** Queues a result, whose outputs are durable, for the next {@link #commit}. */
  void add(PlannedJob step, JobOutcome outcome) {
    ResultLine result = new ResultLine(ResultLine.VERSION, step.line(), step.text(), outcome, null);
    index(result, length + pending.size());
    pending.writeBytes(result.bytes());
    lines++;
  }

  /** Puts the queued results on disk, all with one wait for it. */
  void commit() throws IOException {
    if (pending.size() == 0) {
      return;
    }
    byte[] bytes = pending.toByteArray();
    pending.reset();
    try {
      ByteBuffer buffer = ByteBuffer.wrap(bytes);
      while (buffer.hasRemaining()) {
        channel.write(buffer, length + buffer.position());
      }
      channel.force(false);
      lease.appended(bytes);
    } catch (IOException e) {
      channel.truncate(length);
      throw cannotWrite(e);
    }
    length += bytes.length;
  }

  private IOException cannotWrite(IOException cause) {
    return new IOException(
        name + ": " + cause.getMessage() + ". The same call will finish what is left.", cause);
  }

  /** Leaves one line for each job that has a result, in order, under today's line numbers. */
  void tidy(Plan plan) throws IOException {
    commit();
    LongTable orphans = orphans(plan);
    Path draft = Drafts.beside(file.path());
    try {
      try (FileChannel copy =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(copy), 1 << 16);
        for (Plan.Cursor steps = plan.steps(); steps.hasNext(); ) {
          PlannedJob step = steps.next();
          ResultLine result = find(step.text());
          if (result != null) {
            ResultLine kept = result.outcome().failed() ? displaced(step, orphans) : null;
            out.write(
                new ResultLine(ResultLine.VERSION, step.line(), step.text(), result.outcome(), kept)
                    .bytes());
          }
        }
        out.flush();
        copy.force(true);
      }
      PosixFileAttributeView earlier =
          Files.getFileAttributeView(file.path(), PosixFileAttributeView.class);
      if (earlier != null && Files.exists(file.path())) {
        Files.setPosixFilePermissions(draft, earlier.readAttributes().permissions());
      }
      Files.move(draft, file.path(), StandardCopyOption.ATOMIC_MOVE);
      LocalStorage.syncFolderOf(file.path());
      lease.rewritten();
    } catch (IOException e) {
      Files.deleteIfExists(draft);
      throw cannotWrite(e);
    }
  }

  /** Returns where the finished results of jobs that left the plan start, by output and by line. */
  private LongTable orphans(Plan plan) throws IOException {
    LongTable planned = new LongTable();
    int known = 0;
    for (Plan.Cursor steps = plan.steps(); steps.hasNext(); ) {
      long key = LongTable.key(steps.next().text());
      if (finished.get(key) != LongTable.ABSENT && planned.put(key, 1) == LongTable.ABSENT) {
        known++;
      }
    }
    LongTable orphans = new LongTable();
    for (long start = 0; known < finished.size() && start < length; ) {
      byte[] line = lineAt(start);
      ResultLine result = finishedIn(parse(line));
      if (result != null && planned.get(LongTable.key(result.job())) == LongTable.ABSENT) {
        orphans.put(LongTable.key("line " + result.line()), start);
        for (Fingerprint output : result.outcome().writes()) {
          orphans.put(LongTable.key("file " + output.path()), start);
        }
      }
      start += line.length + 1;
    }
    return orphans;
  }

  /**
   * Returns the finished result that a failed step takes the place of. The mistake may be in its
   * words, so failing its own that is one with the same output, or else from the same line.
   */
  private @Nullable ResultLine displaced(PlannedJob step, LongTable orphans) throws IOException {
    ResultLine own = findFinished(step.text());
    if (own != null) {
      return own;
    }
    for (PlannedJob.Use output : step.writes()) {
      long start = orphans.get(LongTable.key("file " + output.name()));
      if (start != LongTable.ABSENT) {
        return finishedIn(resultAt(start));
      }
    }
    return finishedIn(resultAt(orphans.get(LongTable.key("line " + step.line()))));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
