/**
 * Converts between Java's objects and Coda's values. {@link coda.vm.binding.TypeBinding} is the way
 * in.
 *
 * <p>A Java class is checked against a Coda type once, which gives a tree of converters. What no
 * class can promise, such as that a number is in range, is checked for each value. The verifier
 * relies on values having their types.
 */
@Internal
@NullMarked
package coda.vm.binding;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
