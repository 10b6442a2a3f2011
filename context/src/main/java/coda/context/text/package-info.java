/** Bytes in, characters and lexemes out: what the Datalog and Coda front ends have in common. */
@NullMarked
package coda.context.text;

import org.jspecify.annotations.NullMarked;
