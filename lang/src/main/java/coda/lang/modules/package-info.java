/**
 * Module loading: turns an app's main file into all its declarations, in the order that they run.
 *
 * <p>{@link ModuleLoader} follows imports into the app's {@link SourceFolder} and the {@link
 * StandardLibrary}, and returns {@link LoadedModules}. It resolves only the names of modules;
 * inference resolves all others.
 */
@Internal
@NullMarked
package coda.lang.modules;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
