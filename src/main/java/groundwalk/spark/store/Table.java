package groundwalk.spark.store;

import groundwalk.core.BadInputException;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.store.Rows.BinRow;
import groundwalk.spark.store.Rows.ChainRow;
import groundwalk.spark.store.Rows.CurveRow;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.Rows.IterationRow;
import groundwalk.spark.store.Rows.SampleRow;
import groundwalk.spark.store.Rows.StageRow;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A stored table, whose columns are a record's components; docs/results.md explains each. */
public record Table<R extends Record>(String name, Class<R> type) implements Serializable {
  public static final Table<EstimateRow> ESTIMATES = new Table<>("estimates", EstimateRow.class);
  public static final Table<ChainRow> CHAINS = new Table<>("chains", ChainRow.class);
  public static final Table<BinRow> BINS = new Table<>("bins", BinRow.class);
  public static final Table<CurveRow> AUTOCORRELATION =
      new Table<>("autocorrelation", CurveRow.class);
  public static final Table<SampleRow> SAMPLES = new Table<>("samples", SampleRow.class);

  public static final Table<IterationRow> ITERATIONS =
      new Table<>("iterations", IterationRow.class);

  /** Only a projection has it. */
  public static final Table<StageRow> PROJECTION = new Table<>("projection", StageRow.class);

  /** Estimates come last, so that they mean that the others are whole. */
  public static final List<Table<?>> OF_A_RUN =
      List.of(CHAINS, SAMPLES, BINS, AUTOCORRELATION, PROJECTION, ESTIMATES);

  public StructType schema() {
    return Columns.schema(type);
  }

  public Location in(Location run) {
    return run.child(name);
  }

  public R record(Row row) {
    return Columns.record(type, row, new int[1]);
  }

  public Dataset<Row> frame(SparkSession spark, JavaRDD<R> records) {
    return spark.createDataFrame(records.map(Columns::row), schema());
  }

  public Dataset<Row> read(SparkSession spark, Location run) {
    return in(run).readTable(spark, schema());
  }

  public JavaRDD<R> records(SparkSession spark, Location run) {
    return read(spark, run).javaRDD().map(this::record);
  }

  /** Writes a table that is small enough for the driver as one file. */
  public void store(SparkSession spark, Location run, List<R> records) {
    write(spark, run, Tasks.context(spark).parallelize(records, 1));
  }

  public void write(SparkSession spark, Location run, JavaRDD<R> records) {
    in(run).writeTable(spark, schema(), records.map(Columns::row));
  }

  /** In the stored order, for a table that {@link #store} wrote. */
  public List<R> collect(SparkSession spark, Location run) {
    require(run);
    return Retry.of(() -> read(spark, run).collectAsList()).stream().map(this::record).toList();
  }

  public void require(Location run) {
    if (!in(run).hasTable()) {
      throw new BadInputException(
          "the table " + in(run) + " is missing or unfinished; let the run finish, or resume it");
    }
  }
}
