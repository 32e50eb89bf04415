package org.fenchel.cli.internal.learn;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.fenchel.cli.internal.Console;
import org.fenchel.io.internal.DecimalScanner;
import picocli.CommandLine.Option;

/** The class weights of LIBSVM and LIBLINEAR, whose flag has the class in its name. */
public final class WeightOptions {
  @Option(
      names = "--weight",
      paramLabel = "CLASS=W",
      order = 20,
      description = "Multiply C by W for one class. -wCLASS W says the same, as in -w1 10.")
  private List<String> weights = new ArrayList<>();

  /** Rewrites each {@code -wCLASS W} of a training command as {@code --weight=CLASS=W}. */
  public static String[] spellOut(String[] arguments) {
    if (arguments.length == 0 || !List.of("svm", "linear").contains(arguments[0])) {
      return arguments;
    }
    List<String> words = new ArrayList<>();
    boolean options = true;
    for (int i = 0; i < arguments.length; i++) {
      String word = arguments[i];
      options &= !word.equals("--");
      if (options && word.startsWith("-w") && word.length() > 2 && i + 1 < arguments.length) {
        word = "--weight=" + word.substring(2) + "=" + arguments[++i];
      }
      words.add(word);
    }
    return words.toArray(new String[0]);
  }

  /** Returns the weight of each class as it was spelled. Weights of one class multiply. */
  Map<String, Double> byClass() {
    Map<String, Double> byClass = new LinkedHashMap<>();
    for (String weight : weights) {
      int split = weight.lastIndexOf('=');
      double value = DecimalScanner.parse(weight.substring(split + 1));
      if (split < 1 || !(value >= 0)) {
        throw new IllegalArgumentException(
            "A class weight is a class and a number from 0 up, as in -w1 10, not '"
                + weight.replace('=', ' ')
                + "'.");
      }
      String name = weight.substring(0, split);
      byClass.put(name, value * byClass.getOrDefault(name, 1.0));
    }
    return byClass;
  }

  /** Returns the weights by label. A class without a whole label is left out, with a warning. */
  Map<Integer, Double> byLabel(ToDoubleFunction<String> labelOfClass, Console console) {
    Map<Integer, Double> byLabel = new LinkedHashMap<>();
    for (Map.Entry<String, Double> weight : byClass().entrySet()) {
      double label = labelOfClass.applyAsDouble(weight.getKey());
      if (label == (int) label) {
        byLabel.put((int) label, weight.getValue() * byLabel.getOrDefault((int) label, 1.0));
      } else {
        console.warn(
            List.of("class label " + weight.getKey() + " specified in weight is not found."));
      }
    }
    return byLabel;
  }
}
