/** Internal. Answers for small systems, from vectors over all their basis states. */
@NullMarked
package groundwalk.exact;

import org.jspecify.annotations.NullMarked;
