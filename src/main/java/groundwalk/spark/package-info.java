/** Internal. Scheduling, aggregation and storage on Spark. The stored tables are public. */
@NullMarked
package groundwalk.spark;

import org.jspecify.annotations.NullMarked;
