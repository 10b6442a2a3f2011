/** The functions that are written in Java: the library's primitives, and the host's externs. */
@NullMarked
package coda.vm.natives;

import org.jspecify.annotations.NullMarked;
