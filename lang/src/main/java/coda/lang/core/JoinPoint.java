package coda.lang.core;

import coda.context.Span;

/**
 * A named function whose calls advice or a {@code stackcase} may see.
 *
 * @param id the span of the function's name, by which pointcuts list it
 * @param hasAfterAdvice whether advice may run on its result, so that its last call is no tail call
 * @param recordsCall whether its calls go on the stack that advice is passed
 */
public record JoinPoint(
    Span id,
    String name,
    TypeRep argument,
    TypeRep result,
    boolean hasAfterAdvice,
    boolean recordsCall) {}
