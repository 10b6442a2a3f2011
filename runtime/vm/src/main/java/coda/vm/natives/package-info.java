/** The functions that are written in Java: the library's primitives, and the host's externs. */
@Internal
@NullMarked
package coda.vm.natives;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
