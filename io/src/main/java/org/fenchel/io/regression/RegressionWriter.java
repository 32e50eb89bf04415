package org.fenchel.io.regression;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.RegressionModel;

/** Writes a model file. Its fields are listed in docs/regression.md. */
final class RegressionWriter {
  static final String FORMAT = "fenchel-regression";
  static final int VERSION = 1;

  private RegressionWriter() {}

  static void write(NamedModel named, OutputStream out) throws IOException {
    RegressionModel model = named.model();
    JsonFactory factory =
        JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();
    try (JsonGenerator json = factory.createGenerator(out).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeStringField("format", FORMAT);
      json.writeNumberField("version", VERSION);
      json.writeStringField("loss", model.loss().type().toString());
      if (model.loss().delta().isPresent()) {
        json.writeNumberField("delta", model.loss().delta().getAsDouble());
      }
      json.writeStringField("penalty", model.penalty().type().toString());
      if (model.penalty().type() == Penalty.Type.ELASTIC_NET) {
        json.writeNumberField("l1_ratio", model.penalty().l1Ratio());
      }
      json.writeNumberField("alpha", model.alpha());
      strings(json, "classes", named.classes());
      if (named.columns == null) {
        json.writeNumberField("first_index", named.firstIndex);
      } else {
        json.writeStringField("target", named.columns.target());
        json.writeNumberField("target_position", named.columns.targetPosition());
        strings(json, "features", named.columns.names());
      }
      double[] w = model.coefficients();
      json.writeNumberField("feature_count", w.length);
      json.writeNumberField("intercept", model.intercept());
      json.writeFieldName("coefficients");
      json.writeArray(w, 0, w.length);
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void strings(JsonGenerator json, String name, List<String> values)
      throws IOException {
    if (!values.isEmpty()) {
      json.writeFieldName(name);
      json.writeArray(values.toArray(new String[0]), 0, values.size());
    }
  }
}
