/**
 * Translates {@linkplain coda.lang.core core} to the executable tree of {@link coda.vm.exec}, in
 * one pass. It gives each variable a slot or a global cell, converts closures, marks tail calls,
 * and prepares each goal. Start at {@link coda.vm.lower.Lowering}.
 */
@Internal
@NullMarked
package coda.vm.lower;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
