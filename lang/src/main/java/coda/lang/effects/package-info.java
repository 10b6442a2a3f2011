/**
 * Turns the polymorphic effects that inference builds into a history expression. Start at {@link
 * coda.lang.effects.HistoryExtractor}. It copies each effect for each distinct list of arguments,
 * and drops what does nothing.
 */
@Internal
@NullMarked
package coda.lang.effects;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
