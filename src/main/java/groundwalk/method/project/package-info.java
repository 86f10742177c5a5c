/**
 * Green's function Monte Carlo in the fixed-node approximation, with its estimators and checks.
 * Internal.
 */
@NullMarked
package groundwalk.method.project;

import org.jspecify.annotations.NullMarked;
