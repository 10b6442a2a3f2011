/** In: the machine. Out: facts about it, with their envelope. */
@Internal
@NullMarked
package coda.host.sensors;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
