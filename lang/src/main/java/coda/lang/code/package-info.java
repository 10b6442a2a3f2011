/** Checked code as the VM takes it: the syntax tree, and what each name in it means. */
@Internal
@NullMarked
package coda.lang.code;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
