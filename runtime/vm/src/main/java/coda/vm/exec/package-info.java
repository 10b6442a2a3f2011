/** The executable tree and the machine that runs it. No name is looked up here: all are slots. */
@NullMarked
package coda.vm.exec;

import org.jspecify.annotations.NullMarked;
