/**
 * The HTTP API and the dashboard. {@code ApiServer} authenticates a request and reads its body.
 * {@code Routes} turns it into a call of the host's service, and the result into JSON. Errors are
 * the problem details of RFC 9457.
 *
 * <p>A new endpoint is a row of {@code Routes}, and an entry of {@code openapi.json}.
 */
@Internal
@NullMarked
package coda.host.http;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
