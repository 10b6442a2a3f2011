/**
 * What inference finds out about an app's syntax: what each name refers to, where each field lies,
 * and which types a run needs. {@link coda.lang.code.Code} gathers these tables for elaboration.
 */
@Internal
@NullMarked
package coda.lang.code;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
