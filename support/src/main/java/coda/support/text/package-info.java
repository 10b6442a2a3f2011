/** Bytes in, characters and lexemes out: what the Datalog and Coda front ends have in common. */
@Internal
@NullMarked
package coda.support.text;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
