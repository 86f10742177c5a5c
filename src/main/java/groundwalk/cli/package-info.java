/** Internal. The commands and flags are public; these classes are not, except as an entry point. */
@NullMarked
package groundwalk.cli;

import org.jspecify.annotations.NullMarked;
