package groundwalk.spark.store;

/**
 * Where a run's next tables wait until all are whole. The next run.json comes last and commits
 * them: before it, a crash leaves the old tables, and after it, the next command ends the move.
 */
public final class Staging {

  private Staging() {}

  public static Location in(Location run) {
    return run.child("_next");
  }

  /** Ends a move that a crash cut short. */
  static void recover(Location run) {
    if (!run.isFile() && Manifest.isWholeIn(in(run))) {
      RunLock lock = RunLock.acquire(run);
      try (lock) {
        moveIn(run);
      }
    }
  }

  /** Every step can be repeated: a staged table loses its mark once the old one is gone. */
  public static void moveIn(Location run) {
    Location next = in(run);
    if (!Manifest.isWholeIn(next)) {
      return;
    }
    for (int k = Table.OF_A_RUN.size() - 1; k >= 0; k--) {
      Table<?> table = Table.OF_A_RUN.get(k);
      if (table.in(next).hasTable()) {
        table.in(run).deleteTable();
        table.in(next).delete(Location.WHOLE);
      }
    }
    Table.OF_A_RUN.stream()
        .filter(table -> table.in(next).exists() || table.in(run).exists())
        .forEach(table -> table.in(next).moveTable(table.in(run)));
    run.write(Manifest.FILE, next.read(Manifest.FILE).orElseThrow());
    next.delete(Manifest.FILE);
    next.deleteTable();
  }
}
