/**
 * Groundwalk's public Java interface: {@link groundwalk.Groundwalk}, {@link groundwalk.Results} and
 * {@link groundwalk.Wavefunction}. They keep working in later releases, as do the commands, flags,
 * job keys and stored columns. Every subpackage is internal and may change.
 */
@NullMarked
package groundwalk;

import org.jspecify.annotations.NullMarked;
