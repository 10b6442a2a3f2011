/** Small tools that know nothing of Coda: escaping, spelling, graph components, a deep stack. */
@Internal
@NullMarked
package coda.support;

import org.jspecify.annotations.NullMarked;
