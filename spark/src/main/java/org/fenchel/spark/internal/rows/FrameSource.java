package org.fenchel.spark.internal.rows;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.UserDefinedType;
import org.fenchel.io.internal.Quoted;

/** A column of features and a column of labels of a Spark data set. */
public final class FrameSource implements PartitionSource {
  private static final String VECTOR = "org.apache.spark.ml.linalg.Vector";

  private final Dataset<Row> columns;

  /**
   * Selects the columns.
   *
   * @throws IllegalArgumentException if one is missing or has the wrong type
   */
  public FrameSource(Dataset<?> data, String features, String label) {
    DataType x = typeOf(data, features);
    DataType y = typeOf(data, label);
    boolean array = x instanceof ArrayType list && list.elementType() instanceof NumericType;
    if (!array
        && !(x instanceof UserDefinedType<?> own && own.userClass().getName().equals(VECTOR))) {
      throw wrongType(features, x, "spark.ml vectors or arrays of numbers");
    }
    if (!(y instanceof NumericType) && !y.equals(DataTypes.BooleanType)) {
      throw wrongType(label, y, "numbers");
    }
    columns =
        data.select(
            array
                ? data.col(quoted(features)).cast(DataTypes.createArrayType(DataTypes.DoubleType))
                : data.col(quoted(features)),
            data.col(quoted(label)).cast(DataTypes.DoubleType));
  }

  private static String quoted(String column) {
    return "`" + column.replace("`", "``") + "`";
  }

  private static DataType typeOf(Dataset<?> data, String column) {
    List<String> names = List.of(data.columns());
    if (!names.contains(column)) {
      throw new IllegalArgumentException(
          "There is no column " + Quoted.of(column) + ". The columns are " + names + ".");
    }
    return data.schema().apply(column).dataType();
  }

  private static IllegalArgumentException wrongType(String column, DataType type, String wanted) {
    return new IllegalArgumentException(
        "The column "
            + Quoted.of(column)
            + " must hold "
            + wanted
            + ", not "
            + type.simpleString()
            + ".");
  }

  @Override
  public JavaRDD<Block> blocks() {
    return columns.javaRDD().mapPartitions(FrameBlocks::new);
  }

  @Override
  public String explain(int partition, long row, String cause) {
    return "Partition " + partition + ", row " + row + ": " + cause;
  }

  @Override
  public String empty() {
    return "There are no rows to train on.";
  }
}
