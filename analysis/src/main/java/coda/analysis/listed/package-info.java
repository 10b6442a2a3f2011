/**
 * The explicit engine. A model goes in; it lists the contexts that can be reached, and findings
 * come out.
 */
@NullMarked
package coda.analysis.listed;

import org.jspecify.annotations.NullMarked;
