/**
 * Static checks and analyses of clauses. Evaluation relies on the first two.
 *
 * <ul>
 *   <li>{@link SafetyCheck}: range restriction.
 *   <li>{@link DependencyGraph}: stratification.
 *   <li>{@link FloatColumns}: which columns hold floats.
 *   <li>{@link ArityCheck}: one name at two arities.
 * </ul>
 *
 * <p>A new kind of literal must tell {@link SafetyCheck} which variables it needs. If it is not
 * monotone, as a negation is not, {@link DependencyGraph} must forbid recursion through it.
 */
@Internal
@NullMarked
package coda.context.check;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
