/** Internal. States given by a vector, a formula or a user's class. */
@NullMarked
package groundwalk.model.state;

import org.jspecify.annotations.NullMarked;
