/** Runs a job's stages on Spark, and writes its tables. It knows no physics. Internal. */
@NullMarked
package groundwalk.spark.engine;

import org.jspecify.annotations.NullMarked;
