/** Internal. Results for people: terminal tables and the HTML page. */
@NullMarked
package groundwalk.report;

import org.jspecify.annotations.NullMarked;
