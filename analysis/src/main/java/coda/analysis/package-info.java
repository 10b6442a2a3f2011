/**
 * A compiled app and a host in; a verdict, or an evolution graph, out. It reads the app's history
 * expression and never its code. The stages lie beneath: flow, ground, model, then symbolic or
 * listed, and draw.
 */
@NullMarked
package coda.analysis;

import org.jspecify.annotations.NullMarked;
