/**
 * Types, and the operations that inference is built from.
 *
 * <p>A {@link Type} is an ML type that also carries effect variables. For example, the type of a
 * function has a variable for what calling it does to the context, and the type of an int has one
 * for the constants that it may be. Types are unified, whereas effect variables collect lower
 * bounds.
 *
 * <ul>
 *   <li>{@link Subtyping} unifies types and relates their effects.
 *   <li>{@link GeneralisedLet} generalises a {@code let}, and instantiates its {@link TypeScheme}
 *       at each use.
 *   <li>{@link Row} gives records their row polymorphism.
 *   <li>{@link AdviceViews} finds the type at which advice sees several functions.
 *   <li>{@link TypePrinter} writes types for messages.
 * </ul>
 */
@Internal
@NullMarked
package coda.lang.types;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
