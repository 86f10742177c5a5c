/** The commands and flags are public; these classes are not, except as an entry point. Internal. */
@NullMarked
package groundwalk.app.cli;

import org.jspecify.annotations.NullMarked;
