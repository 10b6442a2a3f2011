/** An evolution graph in; JSON, DOT or SVG out. Only this package needs Jackson and ELK. */
@NullMarked
package coda.analysis.draw;

import org.jspecify.annotations.NullMarked;
