/** Lattices: their sites, bonds and translations. Internal. */
@NullMarked
package groundwalk.physics.lattice;

import org.jspecify.annotations.NullMarked;
