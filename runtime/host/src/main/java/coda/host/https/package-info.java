/** Decides which servers the host trusts when it is a client of HTTPS. */
@Internal
@NullMarked
package coda.host.https;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
