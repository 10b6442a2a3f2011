/**
 * The syntax tree of Datalog, and its recursive-descent parsers. Start reading at {@link Literal},
 * then {@link GoalParser} and {@link ClauseParser}.
 *
 * <pre>
 * low(D) :- battery(D, L), L &lt; 20, not charging(D).
 * </pre>
 *
 * <p>This is a {@link Rule}. Its head is an {@link Atom}, and its body is a {@link Goal} of three
 * {@link Literal}s. {@code D} and {@code 20} are {@link Term}s. A {@link Fact} is a predicate
 * applied to {@link Constant}s, with no place in a source.
 *
 * <h2>Adding a built-in</h2>
 *
 * <p>A test or function on values needs no new kind of literal. Give it a signature in {@link
 * Builtin}, and evaluate it in {@code engine.Builtins}.
 *
 * <h2>Adding a kind of literal</h2>
 *
 * <ol>
 *   <li>Add a record to {@link Literal}, and parse it in {@code GoalParser.condition}.
 *   <li>Say which variables it binds in {@link BoundVariables}, and which predicates it reads in
 *       {@link Goal#predicates}.
 *   <li>In {@link coda.context.check}, give its rules of safety and stratification, and say when it
 *       yields a float.
 *   <li>In {@link coda.context.engine}, give it a place in {@code JoinOrder}, and compile it to a
 *       step of a join.
 *   <li>In {@link coda.context.explain}, prove and refute it.
 *   <li>Type it in the module {@code lang} ({@code PredicateChecker}), and ground it in {@code
 *       analysis} (the package {@code ground}).
 *   <li>Teach it to the tests' {@code RandomProgram} and {@code NaiveModel}, which check the
 *       engine.
 * </ol>
 *
 * <p>The compiler will not point out these places, because they test with {@code instanceof}.
 * Search for {@code Literal.Compare} and {@code Literal.Match}.
 */
@Internal
@NullMarked
package coda.context.syntax;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
