package org.fenchel.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * One file that a command reads.
 *
 * @param words the command, with {@code @} before each input and {@code >} before its output
 */
record Slot(String words, String input) {
  private static final List<String> COMMANDS =
      List.of(
          "denoise @image.png >out.png --lambda 0.1 --reference @image.npy",
          "deblur @image.tif >out.tif --psf disk:1 --lambda 0.1 --tol 0.1",
          "deblur @image.npy >out.npy --psf @mask.png --lambda 0.1 --tol 0.1",
          "inpaint @holes.png >out.png --mask @mask.png --tol 0.1",
          "mri @kspace.npy >out.npy --lambda 0.01 --tol 0.1",
          "degrade @image.jpg >out.png --sigma 0.1",
          "svm train @points.txt >out.model",
          "svm train @points.idx >out.model --labels @labels.txt",
          "svm predict @points.txt @c-svc.model >out.txt",
          "svm predict @flowers.csv @encoded.model >out.txt",
          "svm tune -c 1,2 -g 1 -v 2 @flowers.csv >out.model",
          "svm scale -r @points.range @points.txt --out >out.txt",
          "linear train @flowers.csv >out.model",
          "linear predict @points.txt @shifted.model >out.txt",
          "regress train @points.txt >out.json --alpha 0.1",
          "regress predict @flowers.csv @lasso.model >out.txt",
          "complete @ratings.csv >out.csv --lambda 2",
          "solve @transport.mps --solution >out.csv",
          "portfolio @prices.csv --weights >out.csv");

  static List<Slot> all() {
    return COMMANDS.stream()
        .flatMap(
            words ->
                Arrays.stream(words.split(" "))
                    .filter(word -> word.startsWith("@"))
                    .map(word -> new Slot(words, word.substring(1))))
        .toList();
  }

  boolean isText() {
    return !input.matches(".*\\.(png|tif|jpg|npy|idx)");
  }

  String output() {
    return words.replaceFirst(".*>(\\S+).*", "$1");
  }

  /** Returns the command, with another file in this slot and the others from a folder. */
  Object[] command(Path others, Path file, Path output) {
    return Arrays.stream(words.split(" "))
        .map(
            word ->
                switch (word.charAt(0)) {
                  case '@' -> word.equals("@" + input) ? file : others.resolve(word.substring(1));
                  case '>' -> output;
                  default -> word;
                })
        .toArray();
  }

  @Override
  public String toString() {
    return input + " in " + words.replaceAll("[@>]", "");
  }
}
