/** In: the machine. Out: facts about it, with their envelope. */
@NullMarked
package coda.host.sensors;

import org.jspecify.annotations.NullMarked;
