/** Datalog text in, clauses out: the tree, and the parser for files, blocks, goals and facts. */
@NullMarked
package coda.context.syntax;

import org.jspecify.annotations.NullMarked;
