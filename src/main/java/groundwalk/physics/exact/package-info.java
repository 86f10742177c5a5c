/** Answers for small systems, from vectors over all their basis states. Internal. */
@NullMarked
package groundwalk.physics.exact;

import org.jspecify.annotations.NullMarked;
