package coda.vm.exec;

import org.jspecify.annotations.Nullable;

/**
 * What an app's start leaves for all the code that runs after it. Any thread may read it.
 *
 * @param dlets the innermost case of each parameter
 * @param jit compiles the app's hot functions, whichever thread finds them hot
 */
@SuppressWarnings("ArrayRecordComponent")
record TopLevel(@Nullable DletBinding[] dlets, Advice[] advice, Jit jit) {}
