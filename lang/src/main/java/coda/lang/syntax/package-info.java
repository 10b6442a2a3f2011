/**
 * Parsing: turns the text of one Coda file into its syntax tree. Start at {@link FileParser}.
 *
 * <p>The parser is recursive descent, with precedence climbing for operators. Each parser class
 * opens with the grammar that it reads, and all share one {@link TokenStream}. Goals, facts and
 * {@code context} blocks are Datalog, so they are handed to the parser of the {@code context}
 * module.
 *
 * <p>The tree is immutable: {@link TopLevelItem}, {@link Statement}, {@link Expr}, {@link Pattern}
 * and {@link TypeExpr} are sealed interfaces of records. Names are not resolved here.
 */
@Internal
@NullMarked
package coda.lang.syntax;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
