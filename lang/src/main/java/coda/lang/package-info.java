/**
 * The front end. {@link coda.lang.Compiler} turns source into a Datalog context, core for a back
 * end, and a history expression for the verifier.
 *
 * <p>The phases are the packages {@code syntax}, {@code modules}, {@code infer} (with {@code
 * types}, {@code layout} and {@code advice}), {@code effects} and {@code elaborate}. The packages
 * {@code code}, {@code history} and {@code core} hold what they produce.
 */
@Internal
@NullMarked
package coda.lang;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
