/**
 * Elaboration: translates checked syntax and the tables that inference filled ({@link
 * coda.lang.code.Code}) into {@linkplain coda.lang.core core}. It is one pass, and it cannot fail.
 * Start at {@link coda.lang.elaborate.Elaborator}.
 */
@Internal
@NullMarked
package coda.lang.elaborate;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
