/**
 * What the engine is asked to run: a calculation, its parameter points, their tasks and their
 * results. It knows no physics. Internal.
 */
@NullMarked
package groundwalk.job;

import org.jspecify.annotations.NullMarked;
