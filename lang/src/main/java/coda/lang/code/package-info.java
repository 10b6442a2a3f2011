/** Checked code as the VM takes it: the syntax tree, and what each name in it means. */
@NullMarked
package coda.lang.code;

import org.jspecify.annotations.NullMarked;
