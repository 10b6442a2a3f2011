/**
 * Checked code in, an executable tree out, with a slot for each variable and each goal prepared.
 */
@NullMarked
package coda.vm.lower;

import org.jspecify.annotations.NullMarked;
