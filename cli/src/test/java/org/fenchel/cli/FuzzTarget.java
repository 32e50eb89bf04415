package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.cli.internal.batch.JobPlanning;
import org.fenchel.io.InputException;
import org.fenchel.io.completion.Ratings;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.liblinear.LiblinearModels;
import org.fenchel.io.libsvm.LibsvmModels;
import org.fenchel.io.libsvm.LibsvmRanges;
import org.fenchel.io.mps.MpsFiles;
import org.fenchel.io.mps.MpsOptions;
import org.fenchel.io.portfolio.PriceTable;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.io.table.Table;

/** The parsers as Jazzer calls them. Any failure but an {@link InputException} is a finding. */
public enum FuzzTarget {
  LIBSVM_DATA(file -> DataFile.of(file).read(1), "points.txt"),
  ARRAYS(FuzzTarget::readArray, "points.idx", "image.npy"),
  NPY_IMAGES(FuzzTarget::readImage, "image.npy", "kspace.npy"),
  PICTURES(ImageFiles::read, "image.png", "image.tif", "image.jpg", "mask.png"),
  TABLES(FuzzTarget::readTable, "flowers.csv", "prices.csv", "ratings.csv"),
  LIBSVM_MODELS(file -> LibsvmModels.readEncoded(file, 1), "c-svc.model", "encoded.model"),
  LIBLINEAR_MODELS(LiblinearModels::readEncoded, "logistic.model", "shifted.model"),
  REGRESSION_MODELS(NamedModel::read, "lasso.model"),
  RANGES(LibsvmRanges::read, "points.range"),
  MPS(
      file -> MpsFiles.read(file, MpsOptions.defaults().relax(true)),
      "transport.mps",
      "dispatch.qps"),
  JOBS(JobPlanning::accepts, "jobs.txt");

  private static FuzzTarget chosen;
  private static Path file;

  private final Parser parser;
  final List<String> seeds;

  private interface Parser {
    void parse(Path file) throws IOException;
  }

  FuzzTarget(Parser parser, String... seeds) {
    this.parser = parser;
    this.seeds = List.of(seeds);
  }

  private static void readArray(Path file) throws IOException {
    DataFile.of(file).unlabelled().read(1);
  }

  private static void readImage(Path file) throws IOException {
    try {
      ImageFiles.readComplex(file);
    } catch (InputException e) {
      ImageFiles.read(file);
    }
  }

  private static void readTable(Path file) throws IOException {
    try {
      PriceTable.read(file);
    } catch (InputException e) {
      Ratings.of(Table.read(file));
    }
  }

  /** Jazzer passes the name of the target, and a file for the inputs. */
  public static void fuzzerInitialize(String[] arguments) {
    chosen = valueOf(arguments[0]);
    file = Path.of(arguments[1]).toAbsolutePath();
  }

  /** Parses one input. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Files.write(file, input);
    try {
      chosen.parser.parse(file);
    } catch (InputException e) {
      assertThat(e).hasMessageStartingWith(file.toString());
    }
  }
}
