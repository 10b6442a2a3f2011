/**
 * Checked code in, an executable tree out, with a slot for each variable and each goal prepared.
 */
@Internal
@NullMarked
package coda.vm.lower;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
