package org.fenchel.io.regression;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Columns;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.internal.Quoted;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.RegressionModel;

/**
 * Reads a model file, whose fields may come in any order. Fields that it does not know are skipped.
 */
final class RegressionReader {
  private final Path file;

  /** Each is a string, a number, a list of those, or the token of anything else. */
  private final Map<String, Object> fields = new HashMap<>();

  private final Map<String, Integer> lines = new HashMap<>();

  private RegressionReader(Path file) {
    this.file = file;
  }

  static NamedModel read(Path file) throws IOException {
    RegressionReader reader = new RegressionReader(file);
    try (InputStream in = InputFiles.open(file);
        JsonParser json = new JsonFactory().createParser(in)) {
      reader.parse(json);
      return reader.model();
    } catch (JsonProcessingException e) {
      if (reader.fields.isEmpty() && !(e instanceof JsonEOFException)) {
        throw reader.foreign();
      }
      boolean cut =
          e instanceof JsonEOFException || e.getOriginalMessage().contains("end-of-input");
      String cause = cut ? "the model is cut off." : "the model is damaged: this is not JSON.";
      throw e.getLocation() == null
          ? new InputException(file, cause)
          : new InputException(file, e.getLocation().getLineNr(), cause);
    } catch (CharConversionException e) {
      throw reader.foreign();
    } catch (IllegalArgumentException e) {
      throw new InputException(file, "the model is inconsistent. " + e.getMessage());
    }
  }

  private InputException foreign() {
    return new InputException(file, "this is not a model that NamedModel.write() wrote.");
  }

  private void parse(JsonParser json) throws IOException {
    if (json.nextToken() != JsonToken.START_OBJECT) {
      throw foreign();
    }
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      lines.put(name, json.currentTokenLocation().getLineNr());
      Object value;
      if (json.nextToken() == JsonToken.START_ARRAY) {
        List<Object> elements = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          elements.add(scalar(json));
        }
        value = elements;
      } else {
        value = scalar(json);
      }
      if (fields.put(name, value) != null) {
        throw fault(name, "is given twice");
      }
    }
    if (json.nextToken() != null) {
      throw new InputException(
          file, json.currentTokenLocation().getLineNr(), "there is more after the model.");
    }
  }

  private static Object scalar(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token.isNumeric()) {
      return json.getDoubleValue();
    }
    json.skipChildren();
    return token == JsonToken.VALUE_STRING ? json.getText() : token;
  }

  private NamedModel model() throws InputException {
    if (!RegressionWriter.FORMAT.equals(fields.get("format"))) {
      throw foreign();
    }
    int version = whole("version", 1, Integer.MAX_VALUE);
    if (version > RegressionWriter.VERSION) {
      throw fault(
          "version",
          "is "
              + version
              + ", but this Fenchel reads models up to version "
              + RegressionWriter.VERSION
              + ". Use a later one");
    }
    List<Double> values = list("coefficients", Double.class, "numbers");
    int count = whole("feature_count", 1, Integer.MAX_VALUE);
    if (values.size() != count) {
      throw fault(
          "coefficients",
          "has " + values.size() + " numbers, but there are " + count + " features");
    }
    double[] w = new double[count];
    for (int j = 0; j < count; j++) {
      w[j] = values.get(j);
    }
    RegressionModel model =
        RegressionModel.of(w, number("intercept"), loss(), penalty(), number("alpha"));
    List<String> classes = names("classes");
    if (fields.containsKey("first_index")) {
      return new NamedModel(model, null, whole("first_index", 0, 1), classes);
    }
    Columns columns =
        new Columns(count, names("features"), text("target"), whole("target_position", -1, count));
    return new NamedModel(model, columns, 1, classes);
  }

  private Loss loss() throws InputException {
    return switch (text("loss")) {
      case "squared" -> Loss.squared();
      case "logistic" -> Loss.logistic();
      case "huber" -> Loss.huber(number("delta"));
      default -> throw fault("loss", "is " + Quoted.of(text("loss")) + ", which is not known");
    };
  }

  private Penalty penalty() throws InputException {
    return switch (text("penalty")) {
      case "none" -> Penalty.none();
      case "ridge" -> Penalty.ridge();
      case "lasso" -> Penalty.lasso();
      case "elastic-net" -> Penalty.elasticNet(number("l1_ratio"));
      case "tv" -> Penalty.totalVariation();
      default ->
          throw fault("penalty", "is " + Quoted.of(text("penalty")) + ", which is not known");
    };
  }

  private <T> T field(String name, Class<T> type, String what) throws InputException {
    Object value = fields.get(name);
    if (value == null) {
      throw new InputException(file, "the model has no " + Quoted.of(name) + ".");
    }
    if (!type.isInstance(value)) {
      throw fault(name, "must be " + what);
    }
    return type.cast(value);
  }

  private String text(String name) throws InputException {
    return field(name, String.class, "text");
  }

  private double number(String name) throws InputException {
    return field(name, Double.class, "a number");
  }

  private int whole(String name, int least, int most) throws InputException {
    double value = number(name);
    if (value != (int) value || value < least || value > most) {
      throw fault(name, "cannot be " + Arguments.show(value));
    }
    return (int) value;
  }

  private <T> List<T> list(String name, Class<T> type, String what) throws InputException {
    List<T> values = new ArrayList<>();
    for (Object element : field(name, List.class, "a list of " + what)) {
      if (!type.isInstance(element)) {
        throw fault(name, "must be a list of " + what);
      }
      values.add(type.cast(element));
    }
    return values;
  }

  private List<String> names(String name) throws InputException {
    List<String> names = fields.containsKey(name) ? list(name, String.class, "names") : List.of();
    if (new HashSet<>(names).size() < names.size()) {
      throw fault(name, "has a name twice");
    }
    return names;
  }

  private InputException fault(String name, String cause) {
    return new InputException(
        file, lines.getOrDefault(name, 1), Quoted.of(name) + " " + cause + ".");
  }
}
