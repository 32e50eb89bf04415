package org.fenchel.cli.internal.batch;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.fenchel.cli.internal.ExitCode;
import org.jspecify.annotations.Nullable;

/**
 * One line of a results file: the command's own JSON between the batch's fields. It is ASCII.
 *
 * @param job the words of the job, as {@link ShellWords#join} spells them
 * @param lastFinished in a failure, the result that it displaced, which a later call may find true
 */
record ResultLine(
    int version, int line, String job, JobOutcome outcome, @Nullable ResultLine lastFinished) {
  static final int VERSION = 1;

  /** How every line that we write begins. */
  static final String START = "{\"version\":";

  /** Returns the line with its end. */
  byte[] bytes() {
    return object().append('\n').toString().getBytes(StandardCharsets.UTF_8);
  }

  private StringBuilder object() {
    StringBuilder text = new StringBuilder(START).append(version);
    text.append(",\"line\":").append(line).append(",\"exit\":").append(outcome.exit());
    text.append(",\"job\":").append(quoted(job));
    String json = outcome.json();
    if (json.length() > 2) {
      text.append(',').append(json, 1, json.length() - 1);
    }
    String message = outcome.message();
    text.append(",\"message\":").append(message == null ? "null" : quoted(message));
    StringJoiner warnings = new StringJoiner(",", "[", "]");
    for (String warning : outcome.warnings()) {
      warnings.add(quoted(warning));
    }
    text.append(",\"warnings\":").append(warnings);
    text.append(",\"reads\":").append(files(outcome.reads()));
    text.append(",\"writes\":").append(files(outcome.writes()));
    if (lastFinished != null) {
      text.append(",\"last_finished\":").append(lastFinished.object());
    }
    return text.append('}');
  }

  private static StringJoiner files(List<Fingerprint> files) {
    StringJoiner list = new StringJoiner(",", "[", "]");
    for (Fingerprint file : files) {
      list.add(
          "{\"path\":"
              + quoted(file.path())
              + ",\"sha256\":"
              + quoted(file.sha256())
              + ",\"stamp\":"
              + quoted(file.stamp())
              + "}");
    }
    return list;
  }

  /** Returns text as a JSON string. */
  static String quoted(String text) {
    StringBuilder json = new StringBuilder(text.length() + 2).append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > 127) {
        json.append("\\u").append(HexFormat.of().withUpperCase().toHexDigits(c));
      } else {
        json.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return json.append('"').toString();
  }

  /** Returns null unless the text is one whole result. Of another version, only that is read. */
  static @Nullable ResultLine parse(String text) throws IOException {
    try (JsonParser json = Reader.FACTORY.createParser(text)) {
      json.nextToken();
      ResultLine result = new Reader(text, json).read();
      return result == null || result.version > VERSION || json.nextToken() == null ? result : null;
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  /** Keeps the command's fields as they were spelled. */
  private static final class Reader {
    private static final JsonFactory FACTORY = new JsonFactory();

    private final String text;
    private final JsonParser json;
    private final StringJoiner others = new StringJoiner(",", "{", "}");
    private final List<String> warnings = new ArrayList<>();
    private @Nullable List<Fingerprint> reads;
    private @Nullable List<Fingerprint> writes;
    private @Nullable String job;
    private @Nullable String message;
    private @Nullable ResultLine lastFinished;
    private int version;
    private int line;
    private int exit = -1;

    Reader(String text, JsonParser json) {
      this.text = text;
      this.json = json;
    }

    @Nullable ResultLine read() throws IOException {
      if (json.currentToken() != JsonToken.START_OBJECT) {
        return null;
      }
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        field(json.currentName());
        if (version > VERSION) {
          return new ResultLine(version, 0, "", JobOutcome.failure(ExitCode.FAULT, ""), null);
        }
      }
      if (version != VERSION || exit < 0 || job == null || reads == null || writes == null) {
        return null;
      }
      return new ResultLine(
          version,
          line,
          job,
          new JobOutcome(exit, others.toString(), message, warnings, reads, writes),
          lastFinished);
    }

    private void field(String name) throws IOException {
      JsonToken value = json.nextToken();
      switch (name) {
        case "version" -> version = json.getIntValue();
        case "line" -> line = json.getIntValue();
        case "exit" -> exit = json.getIntValue();
        case "job" -> job = json.getValueAsString();
        case "message" -> message = json.getValueAsString();
        case "reads" -> reads = files();
        case "writes" -> writes = files();
        case "last_finished" -> lastFinished = new Reader(text, json).read();
        case "warnings" -> {
          while (value == JsonToken.START_ARRAY && json.nextToken() == JsonToken.VALUE_STRING) {
            warnings.add(json.getText());
          }
        }
        default -> {
          int start = (int) json.currentTokenLocation().getCharOffset();
          json.skipChildren().finishToken();
          int end = (int) json.currentLocation().getCharOffset();
          others.add(quoted(name) + ":" + text.substring(start, end));
        }
      }
    }

    private @Nullable List<Fingerprint> files() throws IOException {
      if (json.currentToken() != JsonToken.START_ARRAY) {
        return null;
      }
      List<Fingerprint> files = new ArrayList<>();
      while (json.nextToken() == JsonToken.START_OBJECT) {
        Map<String, String> fields = new HashMap<>();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
          fields.put(json.currentName(), Objects.toString(json.nextTextValue(), ""));
          json.skipChildren();
        }
        files.add(
            new Fingerprint(
                fields.getOrDefault("path", ""),
                fields.getOrDefault("sha256", ""),
                fields.getOrDefault("stamp", "")));
      }
      return files;
    }
  }
}
