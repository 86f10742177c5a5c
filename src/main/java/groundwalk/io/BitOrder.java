package groundwalk.io;

import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;

/** Whether site 0 is the last letter of a label and the lowest bit of an index, or the reverse. */
public enum BitOrder {
  LITTLE,
  BIG;

  public BitOrder other() {
    return this == LITTLE ? BIG : LITTLE;
  }

  /** The order in which a job's Pauli labels are written. */
  public static BitOrder ofLabels(Settings settings) {
    return settings.choice(
        settings.has(Keys.LABEL_ORDER) ? Keys.LABEL_ORDER : Keys.BIT_ORDER, BitOrder.class);
  }
}
