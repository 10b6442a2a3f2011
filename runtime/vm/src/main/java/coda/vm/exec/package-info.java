/** The executable tree and the machine that runs it. No name is looked up here: all are slots. */
@Internal
@NullMarked
package coda.vm.exec;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
