package groundwalk.spark.store;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.ClassUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Between records and Spark's rows. A component is a column, named in snake case, and a nested
 * record's components stand in its place. A missing number is NaN in a record and null in a row.
 */
public final class Columns {
  private static final Map<Class<?>, DataType> TYPES =
      Map.of(
          int.class, DataTypes.IntegerType,
          long.class, DataTypes.LongType,
          double.class, DataTypes.DoubleType,
          boolean.class, DataTypes.BooleanType,
          String.class, DataTypes.StringType,
          byte[].class, DataTypes.BinaryType,
          double[].class, DataTypes.createArrayType(DataTypes.DoubleType, false));

  /** Looking components up is slow, and some tables have many millions of rows. */
  private static final ClassValue<List<RecordComponent>> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected List<RecordComponent> computeValue(Class<?> type) {
          return List.of(type.getRecordComponents());
        }
      };

  private Columns() {}

  static StructType schema(Class<?> type) {
    return DataTypes.createStructType(fields(type).toList());
  }

  private static Stream<StructField> fields(Class<?> type) {
    return COMPONENTS.get(type).stream()
        .flatMap(
            part ->
                part.getType().isRecord()
                    ? fields(part.getType())
                    : Stream.of(
                        DataTypes.createStructField(
                            part.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT),
                            TYPES.get(
                                ClassUtils.isPrimitiveWrapper(part.getType())
                                    ? ClassUtils.wrapperToPrimitive(part.getType())
                                    : part.getType()),
                            true)));
  }

  static Row row(Record record) {
    return RowFactory.create(values(record, new ArrayList<>()).toArray());
  }

  public static Map<String, @Nullable Object> asMap(Record record) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    Iterator<@Nullable Object> values = values(record, new ArrayList<>()).iterator();
    fields(record.getClass()).forEachOrdered(field -> map.put(field.name(), values.next()));
    return map;
  }

  private static List<@Nullable Object> values(Record record, List<@Nullable Object> values) {
    try {
      for (RecordComponent part : COMPONENTS.get(record.getClass())) {
        Object value = part.getAccessor().invoke(record);
        if (value instanceof Record nested) {
          values(nested, values);
        } else {
          values.add(value instanceof Double number && !Double.isFinite(number) ? null : value);
        }
      }
      return values;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a table's record must be public", e);
    }
  }

  /** Takes the row's columns from the next position on. A whole number that is null becomes 0. */
  static <R> R record(Class<R> type, Row row, int[] position) {
    List<@Nullable Object> values = new ArrayList<>();
    for (RecordComponent part : COMPONENTS.get(type)) {
      values.add(
          part.getType().isRecord()
              ? record(part.getType(), row, position)
              : value(part.getType(), row, position[0]++));
    }
    try {
      return type.cast(type.getConstructors()[0].newInstance(values.toArray()));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a table's record must be public, with one constructor", e);
    }
  }

  private static @Nullable Object value(Class<?> type, Row row, int column) {
    if (row.isNullAt(column)) {
      return type == double.class
          ? (Object) Double.NaN
          : type == boolean.class ? (Object) false : type.isPrimitive() ? (Object) 0 : null;
    }
    return type == double[].class
        ? row.<Double>getList(column).stream().mapToDouble(Double::doubleValue).toArray()
        : row.get(column);
  }
}
