package groundwalk.app.study;

import groundwalk.app.command.Calculations;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import java.util.List;

/** Every key of every command, since a job file may hold those of several. */
public final class AllKeys {
  public static final List<Key> KEYS =
      new KeyList().with(Calculations.ALL.keys()).with(Theorem.KEYS);

  private AllKeys() {}
}
