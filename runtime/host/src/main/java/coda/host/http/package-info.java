/** In: HTTP requests. Out: calls of the engine, and its answers as JSON. */
@Internal
@NullMarked
package coda.host.http;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
