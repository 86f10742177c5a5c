/** The entry point for spark-submit. */
@NullMarked
package groundwalk.cli;

import org.jspecify.annotations.NullMarked;
