/** The commands run, optimise and project: from their keys to their parameter points. Internal. */
@NullMarked
package groundwalk.app.command;

import org.jspecify.annotations.NullMarked;
