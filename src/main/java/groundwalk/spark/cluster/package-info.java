/** How work and values reach Spark's tasks, and how their progress comes back. Internal. */
@NullMarked
package groundwalk.spark.cluster;

import org.jspecify.annotations.NullMarked;
