/** Bins, autocorrelation, R-hat and errors: functions of numbers that know no physics. Internal. */
@NullMarked
package groundwalk.statistics;

import org.jspecify.annotations.NullMarked;
