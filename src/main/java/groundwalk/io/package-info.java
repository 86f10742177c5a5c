/** Readers of users' files. Internal. */
@NullMarked
package groundwalk.io;

import org.jspecify.annotations.NullMarked;
