package groundwalk.support;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.Collectors;

/** Reads stored tables with DuckDB, which shares no code with Spark. */
public final class Sql {
  private Sql() {}

  /** A name in braces stands for that table of the run. */
  public static List<List<Object>> query(Path run, String sql) {
    String folder = Matcher.quoteReplacement(run.toString().replace("'", "''"));
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement();
        ResultSet result =
            statement.executeQuery(
                sql.replaceAll("\\{([\\w/-]+)}", "read_parquet('" + folder + "/$1/*.parquet')"))) {
      List<List<Object>> rows = new ArrayList<>();
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getObject(column));
        }
        rows.add(row);
      }
      return rows;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  public static double number(Path run, String sql) {
    return ((Number) query(run, sql).get(0).get(0)).doubleValue();
  }

  /** From rows of a text and a count. */
  public static Map<String, Long> counts(Path run, String sql) {
    return query(run, sql).stream()
        .collect(Collectors.toMap(row -> (String) row.get(0), row -> (Long) row.get(1)));
  }
}
