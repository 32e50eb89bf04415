package org.fenchel.cli;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/**
 * A folder with a job file, its inputs and its results. In a job's line, {@code ~/} is that folder.
 */
record BatchFiles(Path folder) {
  Path file(String name) {
    return folder.resolve(name);
  }

  Path jobs() {
    return file("jobs.txt");
  }

  Path results() {
    return file("results.jsonl");
  }

  /** Writes a noisy step, which differs with the seed. */
  Path image(String name, int side, int seed) throws IOException {
    BufferedImage image = new BufferedImage(side, side, BufferedImage.TYPE_BYTE_GRAY);
    Random random = new Random(seed);
    for (int i = 0; i < side * side; i++) {
      image
          .getRaster()
          .setSample(i % side, i / side, 0, (i % side < side / 2 ? 40 : 150) + random.nextInt(60));
    }
    Files.createDirectories(file(name).resolveSibling("."));
    ImageIO.write(image, "png", file(name).toFile());
    return file(name);
  }

  void write(String... lines) throws IOException {
    Files.writeString(
        jobs(), String.join("\n", lines).replace("~/", "'" + folder + File.separator + "'"));
  }

  Run run() {
    return Run.fenchel("batch", jobs(), "--out", results(), "--json --jobs 3");
  }

  /** Runs the batch, and returns how many jobs it did not find finished. */
  int ran(int expectedExit) throws IOException {
    return run().json(expectedExit).get("ran").asInt();
  }

  /** Prepares the batch in a process of its own, whose working directory is the folder. */
  ProcessBuilder process() {
    return Run.process(
            "-XX:-UsePerfData -XX:+UseSerialGC -XX:TieredStopAtLevel=1",
            "batch jobs.txt --out results.jsonl --json --jobs 2")
        .directory(folder.toFile());
  }

  List<JsonNode> lines() throws IOException {
    return lines(results());
  }

  /** Parses the lines that have their end. */
  static List<JsonNode> lines(Path results) throws IOException {
    String text = Files.exists(results) ? Files.readString(results) : "";
    ObjectMapper mapper = new ObjectMapper().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
    List<JsonNode> lines = new ArrayList<>();
    for (String line : text.substring(0, text.lastIndexOf('\n') + 1).lines().toList()) {
      lines.add(mapper.readTree(line));
    }
    return lines;
  }

  List<Integer> column(String field) throws IOException {
    return lines().stream().map(line -> line.get(field).asInt()).toList();
  }

  /** Returns what changes whenever the file is written again. */
  String version(String name) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file(name), BasicFileAttributes.class);
    return attributes.fileKey() + " " + attributes.lastModifiedTime();
  }

  List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  /** Returns every file but the results, hidden ones included. */
  Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    for (String name : names()) {
      contents.put(name, HexFormat.of().formatHex(Files.readAllBytes(file(name))));
    }
    contents.remove("results.jsonl");
    return contents;
  }
}
