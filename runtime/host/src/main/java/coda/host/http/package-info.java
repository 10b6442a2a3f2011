/** In: HTTP requests. Out: calls of the engine, and its answers as JSON. */
@NullMarked
package coda.host.http;

import org.jspecify.annotations.NullMarked;
