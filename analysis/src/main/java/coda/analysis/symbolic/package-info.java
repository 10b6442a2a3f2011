/**
 * The symbolic engine. A model goes in; it works on whole sets of contexts as decision diagrams,
 * and findings come out.
 */
@NullMarked
package coda.analysis.symbolic;

import org.jspecify.annotations.NullMarked;
