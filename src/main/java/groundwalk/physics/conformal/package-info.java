/** Two solved models whose states are blocks of one conformal field theory. Internal. */
@NullMarked
package groundwalk.physics.conformal;

import org.jspecify.annotations.NullMarked;
