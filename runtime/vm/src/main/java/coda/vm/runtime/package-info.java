/**
 * The one runtime behind the Java API, {@code coda run}, the console and {@code coda host}. Start
 * at {@link coda.vm.runtime.HostRuntime}.
 *
 * <p>It is a run-to-completion event loop with no thread of its own. A driver hands it one stimulus
 * at a time. The runtime finds the apps that the stimulus concerns, and gives each a <em>turn</em>,
 * in which the app's handlers run until none is due. The app has then <em>settled</em>, and
 * publishes its outputs. {@code TurnLoop} gives further turns until the whole host is at rest.
 *
 * <table>
 *   <caption>The path of each kind of handler</caption>
 *   <tr><th>Handler of<th>Enters at {@code HostRuntime}<th>Found by {@code AppRegistry}<th>Turn of {@code AppInstance}
 *   <tr><td>a goal<td>{@code change}, {@code observe}<td>{@code reading}<td>{@code takeTurn}
 *   <tr><td>an event<td>{@code emit}<td>{@code declaring}<td>{@code receive}
 *   <tr><td>a timer<td>{@code advance}<td>{@code firstDue}<td>{@code tick}
 * </table>
 *
 * <p>A new kind of handler is a new row of this table, and a new case in {@link
 * coda.vm.exec.Scheduler}, which orders the handlers within a turn. Every driver can then use it.
 *
 * <p>Calls take no turn and no lock. They enter at a {@link coda.vm.runtime.CallGate}, where {@code
 * CallPublisher} puts a snapshot at each rest.
 *
 * <p>Nothing here imports the API package {@code coda.vm}, which is a facade over this one.
 */
@Internal
@NullMarked
package coda.vm.runtime;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
