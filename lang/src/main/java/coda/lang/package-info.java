/**
 * Coda source in; a context, code and a history expression out. The stages lie beneath, in order:
 * syntax, modules, infer (with types), effects; history and code hold what they produce.
 */
@Internal
@NullMarked
package coda.lang;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
