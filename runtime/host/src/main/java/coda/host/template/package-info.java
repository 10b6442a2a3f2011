/**
 * Templates that the operator writes, and that the fields of an event or an output fill. A template
 * is parsed before any value is known, so no value can change its structure.
 */
@Internal
@NullMarked
package coda.host.template;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
