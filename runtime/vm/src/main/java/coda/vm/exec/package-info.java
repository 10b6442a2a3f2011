/**
 * A tree-walking interpreter. Each {@link coda.vm.exec.Node} evaluates itself in a frame, which is
 * an array of slots, so no name is looked up at run time.
 *
 * <p>{@link coda.vm.exec.Activator} runs one activation as a transaction, and {@link
 * coda.vm.exec.Scheduler} decides which handler runs next. {@code Jit} compiles a hot function to
 * JVM bytecode, starting in {@code ClassCompiler}.
 */
@Internal
@NullMarked
package coda.vm.exec;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
