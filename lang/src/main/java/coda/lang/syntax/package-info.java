/** The text of one Coda file in, its syntax tree out. */
@NullMarked
package coda.lang.syntax;

import org.jspecify.annotations.NullMarked;
