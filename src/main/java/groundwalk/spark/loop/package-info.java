/**
 * The one loop of every job: advance the tasks, let them exchange values, write a checkpoint. It
 * uses no class of Spark, so that tests can run it on a pool of their own. Internal.
 */
@NullMarked
package groundwalk.spark.loop;

import org.jspecify.annotations.NullMarked;
