/**
 * The symbolic engine. A model goes in; it works on whole sets of contexts as decision diagrams,
 * and findings come out.
 */
@Internal
@NullMarked
package coda.analysis.bdd;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
