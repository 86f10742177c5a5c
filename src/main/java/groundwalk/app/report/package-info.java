/** Results for people: terminal tables and the HTML page. Internal. */
@NullMarked
package groundwalk.app.report;

import org.jspecify.annotations.NullMarked;
