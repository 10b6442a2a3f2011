/**
 * Source text and what can be said about it: places and diagnostics, for all of Coda. The Datalog
 * stages lie beneath: syntax, check, engine, explain, host.
 */
@NullMarked
package coda.context;

import org.jspecify.annotations.NullMarked;
