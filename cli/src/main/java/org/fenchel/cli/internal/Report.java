package org.fenchel.cli.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopReason;
import org.jspecify.annotations.Nullable;

/** What a command has to say on standard output: fields for a script, or lines for a person. */
public final class Report {
  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
  private final List<String> lines = new ArrayList<>();

  /** Starts with the fields that every solve has. */
  public static Report of(Result<?> result) {
    return new Report()
        .field("status", result.status().toString())
        .field("objective", result.objective())
        .field("lower_bound", result.lowerBound())
        .field("gap", result.gap())
        .field("iterations", result.iterations())
        .field("solve_seconds", result.solveTime().toNanos() / 1e9)
        .field("method", result.method())
        .field("backend", result.backend().toString())
        .field("precision", result.precision().toString())
        .field("stopped_by", result.stopReasons().isEmpty() ? null : result.stopReasons().get(0));
  }

  /** Adds a field. A number that is absent or not finite is {@code null}. */
  public Report field(String name, @Nullable Object value) {
    fields.put(name, value);
    return this;
  }

  public Report line(String text) {
    lines.add(text);
    return this;
  }

  /** Prints the lines now, or the JSON once the command has ended and given all its warnings. */
  public void print(Console console, boolean json) {
    if (json) {
      console.hold(this);
    } else {
      for (String line : lines) {
        console.out().println(line);
      }
    }
  }

  void writeJson(Writer out) throws IOException {
    Json.write(fields, out);
  }

  /** Apart, so that Jackson loads only when it is needed. */
  private static final class Json {
    static void write(Map<String, @Nullable Object> fields, Writer out) throws IOException {
      JsonFactory factory =
          JsonFactory.builder()
              .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
              .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
              .build();
      try (JsonGenerator json = factory.createGenerator(out)) {
        value(json, fields);
      }
    }

    private static void value(JsonGenerator json, @Nullable Object value) throws IOException {
      if (value instanceof OptionalDouble optional) {
        value(json, optional.orElse(Double.NaN));
      } else if (value instanceof Double number && !Double.isFinite(number)) {
        json.writeNull();
      } else if (value instanceof Map<?, ?> object) {
        json.writeStartObject();
        for (Map.Entry<?, ?> field : object.entrySet()) {
          json.writeFieldName(field.getKey().toString());
          value(json, field.getValue());
        }
        json.writeEndObject();
      } else if (value instanceof List<?> list) {
        json.writeStartArray();
        for (Object element : list) {
          value(json, element);
        }
        json.writeEndArray();
      } else if (value instanceof int[] numbers) {
        json.writeArray(numbers, 0, numbers.length);
      } else if (value instanceof StopReason reason) {
        json.writeStartObject();
        json.writeStringField("rule", reason.rule());
        json.writeFieldName("value");
        value(json, reason.value());
        json.writeNumberField("threshold", reason.threshold());
        json.writeEndObject();
      } else {
        json.writeObject(value);
      }
    }
  }
}
