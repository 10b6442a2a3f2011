/** The text of one Coda file in, its syntax tree out. */
@Internal
@NullMarked
package coda.lang.syntax;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
