package coda.context.syntax;

/**
 * An {@code own} or {@code private} declaration: a predicate of the app, which may have no facts.
 *
 * @param isPrivate whether only the file that declares it can use it
 */
public record OwnDeclaration(PredicateDeclaration declaration, boolean isPrivate) {}
