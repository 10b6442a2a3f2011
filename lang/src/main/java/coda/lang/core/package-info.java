/**
 * The core language: a checked program with its names resolved and its sugar removed. It is all
 * that a back end needs, and it has no side tables.
 *
 * <pre>
 * on temp(?t) -> t |> report        (on-answer
 *                                     (case {temp(?t)} ?t
 *                                       (block (let piped t) (call report piped))))
 * </pre>
 *
 * <p>Start at {@link coda.lang.core.CoreProgram}, and then read {@link coda.lang.core.CoreExpr}.
 * Core is untyped, but it comes only from programs that type-check, so a pass may assume that each
 * operation gets values of the right kind. What inference found and a run needs is explicit: the
 * offset of each field, the offsets and types that polymorphic code passes, and which results of a
 * goal are floats.
 */
@Internal
@NullMarked
package coda.lang.core;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
