/**
 * A host's context: its facts and rules, how they may change, and how an app reads them.
 *
 * <ol>
 *   <li>{@link HostLoader} reads and checks some {@link HostFile}s, and returns a {@link
 *       HostContext}.
 *   <li>{@link Linker} layers an {@link AppContext} over that.
 *   <li>{@link HostContext#change} applies a {@link FactChange}. The {@link Envelope} and the
 *       {@link HostConstraints} tell whether the apps' verdicts still hold.
 * </ol>
 */
@Internal
@NullMarked
package coda.context.host;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
