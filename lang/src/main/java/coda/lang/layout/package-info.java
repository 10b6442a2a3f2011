/**
 * How the VM finds its way in data, derived from inferred types. {@link FieldIndexAssignment} turns
 * each record label into an index. {@link PlainTypes} describes the values that pass between an app
 * and its host.
 */
@Internal
@NullMarked
package coda.lang.layout;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
