/** Wave functions, and walkers that give ratios of their amplitudes. Internal. */
@NullMarked
package groundwalk.physics.state;

import org.jspecify.annotations.NullMarked;
