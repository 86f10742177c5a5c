/**
 * Job keys, and their values as text. The keys themselves are public; these classes are internal.
 */
@NullMarked
package groundwalk.job.keys;

import org.jspecify.annotations.NullMarked;
