package groundwalk.spark;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Between Java's numbers and Spark's rows, where a missing number is null and never NaN. */
public final class Rows {
  private Rows() {}

  /** From "name type, name type". Spark's own parser takes a third of a second to load. */
  public static StructType schema(String columns) {
    return DataTypes.createStructType(
        Arrays.stream(columns.split(", "))
            .map(column -> column.split(" "))
            .map(words -> DataTypes.createStructField(words[0], type(words[1]), true))
            .toList());
  }

  private static DataType type(String name) {
    return switch (name) {
      case "int" -> DataTypes.IntegerType;
      case "long" -> DataTypes.LongType;
      case "double" -> DataTypes.DoubleType;
      case "doubles" -> DataTypes.createArrayType(DataTypes.DoubleType, false);
      case "boolean" -> DataTypes.BooleanType;
      case "string" -> DataTypes.StringType;
      case "binary" -> DataTypes.BinaryType;
      default -> throw new IllegalArgumentException(name);
    };
  }

  public static Row of(@Nullable Object... values) {
    return RowFactory.create(
        Arrays.stream(values)
            .map(value -> value instanceof Double number && !Double.isFinite(number) ? null : value)
            .toArray());
  }

  /** The same row, with columns that can be read by name. */
  public static Row named(StructType schema, Row row) {
    return new GenericRowWithSchema(
        IntStream.range(0, schema.size()).mapToObj(row::get).toArray(), schema);
  }

  public static double number(Row row, String column) {
    Number value = row.getAs(column);
    return value == null ? Double.NaN : value.doubleValue();
  }

  public static int integer(Row row, String column) {
    return row.getInt(row.fieldIndex(column));
  }

  /** Empty for null. */
  public static String text(Row row, String column) {
    return Objects.toString(row.getAs(column), "");
  }

  public static double[] numbers(Row row, String column) {
    return row.<Double>getList(row.fieldIndex(column)).stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  public static Map<String, @Nullable Object> asMap(Row row) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (String column : row.schema().fieldNames()) {
      map.put(column, row.getAs(column));
    }
    return map;
  }
}
