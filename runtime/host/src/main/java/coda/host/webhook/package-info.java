/** Sends the events that apps emit as HTTP requests, to the URLs that the operator has named. */
@Internal
@NullMarked
package coda.host.webhook;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
