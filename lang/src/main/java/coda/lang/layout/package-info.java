/**
 * Data layout: derives from the inferred types how values are represented at run time.
 *
 * <p>{@link FieldIndexAssignment} turns each record label into an index. {@link PlainTypes}
 * describes the values that pass between an app and its host.
 */
@Internal
@NullMarked
package coda.lang.layout;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
