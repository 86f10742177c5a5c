/** Observables, and the trackers that integrate them along a path. Internal. */
@NullMarked
package groundwalk.physics.observable;

import org.jspecify.annotations.NullMarked;
