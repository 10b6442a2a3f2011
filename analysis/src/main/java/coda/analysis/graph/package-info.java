/** An evolution graph in; JSON, DOT or SVG out. Only this package needs Jackson and ELK. */
@Internal
@NullMarked
package coda.analysis.graph;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
