/**
 * Type and effect inference: turns an app's declarations into their types, their effects on the
 * context, the types of the predicates' columns, and the meaning of each name.
 *
 * <p>The algorithm is Hindley-Milner inference with levels and in-place unification. Each
 * expression also gets an effect, from which its history expression is later extracted, as in
 * Degano, Ferrari and Galletta's "A Two-Component Language for Adaptation: Design, Semantics and
 * Program Analysis".
 *
 * <p>{@link TypeInference} walks the declarations, and {@link ExprChecker} the expressions. Each
 * class named {@code …Rules} holds the typing rules of one feature, and all share an {@link
 * InferenceState}. After an error, a rule reports it and goes on with a fresh type variable, so one
 * run finds many errors.
 */
@Internal
@NullMarked
package coda.lang.infer;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
