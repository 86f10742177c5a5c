/**
 * The Haldane-Shastry ring and its kernels; docs/developers/kernel.md explains them. Internal.
 *
 * <p>A site with bit 1 is "filled". With s(d) = (2 sin(pi d / L))^2 and s(0) = 1, P_k is the
 * product of s(k - a) over filled sites a. A site's weight is A_k = 1 / P_k if filled and B_k = P_k
 * if empty. A hop over an odd distance d from filled i to empty j has the rate A_i B_j K(d).
 */
@NullMarked
package groundwalk.physics.haldaneshastry;

import org.jspecify.annotations.NullMarked;
