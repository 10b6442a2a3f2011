/**
 * History expressions: what an app may do to its context, as named equations. They are all that the
 * verifier knows of the code.
 */
@Internal
@NullMarked
package coda.lang.history;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
