/** Internal. Readers of users' files. */
@NullMarked
package groundwalk.format;

import org.jspecify.annotations.NullMarked;
