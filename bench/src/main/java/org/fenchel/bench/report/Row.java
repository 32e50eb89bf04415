package org.fenchel.bench.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/** One piece of work, what it is held against, and a cell for each way of running Fenchel. */
public final class Row {
  /** A figure, and its ratio to the baseline if it has one. */
  record Cell(String figure, OptionalDouble ratio) {}

  private final String work;
  private final Map<String, Cell> cells = new LinkedHashMap<>();
  private String baseline = "";
  private boolean peer;
  private double least;
  private double most = Double.POSITIVE_INFINITY;
  private boolean equal = true;
  private String remark = "";

  public Row(String work) {
    this.work = work;
  }

  /** Names what the ratios refer to, where that is no other program. */
  public Row against(String description) {
    baseline = description;
    return this;
  }

  /** Names the program that wins wherever a ratio is below 1. */
  public Row againstPeer(String description) {
    peer = true;
    return against(description);
  }

  /** Adds a peer's time, and ours by column, with how many times faster each is. */
  public Row race(String description, double theirs, Map<String, Double> ours) {
    ours.forEach((column, time) -> cell(column, Figures.seconds(time), theirs / time));
    return againstPeer(description + ": " + Figures.seconds(theirs));
  }

  public Row cell(String column, String figure, double ratio) {
    cells.put(column, new Cell(figure, OptionalDouble.of(ratio)));
    return this;
  }

  public Row cell(String column, String figure) {
    cells.put(column, new Cell(figure, OptionalDouble.empty()));
    return this;
  }

  /** Sets the target for the ratio. Zero is none. */
  public Row atLeast(double ratio) {
    least = ratio;
    return this;
  }

  public Row atMost(double ratio) {
    most = ratio;
    return this;
  }

  /** Says how accurate the sides were. Unless they were alike, the row shows no ratio. */
  public Row accuracy(boolean alike, String description) {
    equal = alike;
    return remark(description);
  }

  public Row remark(String text) {
    remark = text;
    return this;
  }

  public boolean isEqual() {
    return equal;
  }

  String work() {
    return work;
  }

  String baseline() {
    return baseline;
  }

  Set<String> columns() {
    return cells.keySet();
  }

  OptionalDouble ratio(String column) {
    Cell cell = cells.get(column);
    return cell == null || !equal ? OptionalDouble.empty() : cell.ratio();
  }

  OptionalDouble target() {
    if (least > 0) {
      return OptionalDouble.of(least);
    }
    return Double.isFinite(most) ? OptionalDouble.of(most) : OptionalDouble.empty();
  }

  /** Returns the row's line of a Markdown table with these columns. */
  public String markdown(List<String> columns) {
    List<String> texts = new ArrayList<>(List.of(work, baseline, targetText()));
    columns.forEach(column -> texts.add(text(column)));
    texts.add(remark);
    return texts.stream()
        .map(text -> text.replace("|", "\\|").replace('\n', ' '))
        .collect(Collectors.joining(" | ", "| ", " |"));
  }

  private String targetText() {
    if (target().isEmpty()) {
      return "";
    }
    String ratio =
        new BigDecimal(Figures.rounded(target().getAsDouble()))
            .stripTrailingZeros()
            .toPlainString();
    return (least > 0 ? "≥ " : "≤ ") + ratio + "×";
  }

  private String text(String column) {
    Cell cell = cells.get(column);
    if (cell == null || cell.ratio().isEmpty()) {
      return cell == null ? "" : cell.figure();
    }
    if (!equal) {
      return cell.figure() + ", **unequal accuracy**";
    }
    double ratio = cell.ratio().getAsDouble();
    List<String> verdicts = new ArrayList<>();
    if (peer && ratio < 1) {
      verdicts.add("peer wins");
    }
    if (ratio < least || ratio > most) {
      verdicts.add("missed");
    }
    return cell.figure()
        + ", "
        + Figures.ratio(ratio)
        + (verdicts.isEmpty() ? "" : " **" + String.join(", ", verdicts) + "**");
  }

  @Override
  public String toString() {
    return markdown(List.copyOf(columns())) + " " + columns();
  }
}
