/** The models and observables that a job can name, and their keys. Internal. */
@NullMarked
package groundwalk.app.catalogue;

import org.jspecify.annotations.NullMarked;
