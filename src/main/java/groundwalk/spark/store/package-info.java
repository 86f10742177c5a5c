/** A run's folder: its lock, manifest, inputs, checkpoints and tables. Internal. */
@NullMarked
package groundwalk.spark.store;

import org.jspecify.annotations.NullMarked;
