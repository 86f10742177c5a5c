/** Internal. Two solved models whose states are blocks of one conformal field theory. */
@NullMarked
package groundwalk.model.conformal;

import org.jspecify.annotations.NullMarked;
