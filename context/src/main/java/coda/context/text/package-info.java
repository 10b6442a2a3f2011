/** Bytes in, characters and lexemes out: what the Datalog and Coda front ends have in common. */
@Internal
@NullMarked
package coda.context.text;

import coda.context.support.Internal;
import org.jspecify.annotations.NullMarked;
