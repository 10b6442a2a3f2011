/** Datalog text in, clauses out: the tree, and the parser for files, blocks, goals and facts. */
@Internal
@NullMarked
package coda.context.syntax;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
