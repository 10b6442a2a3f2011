/**
 * What a host keeps across a restart: its apps, the changes to its facts, and the events that wait.
 *
 * <p>{@link coda.host.store.DataFolder} locks the folder and opens the {@link
 * coda.host.store.Store}, which writes to SQLite by group commit. A new table is a migration in
 * {@code Schema}.
 */
@Internal
@NullMarked
package coda.host.store;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
