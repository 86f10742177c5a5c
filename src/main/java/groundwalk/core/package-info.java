/** Internal. What every layer shares: errors, random streams, saved bytes. */
@NullMarked
package groundwalk.core;

import org.jspecify.annotations.NullMarked;
