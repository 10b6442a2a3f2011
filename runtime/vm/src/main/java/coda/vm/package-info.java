/**
 * The API for programs that embed Coda: {@link coda.vm.Coda} compiles, a {@link coda.vm.Host}
 * verifies and loads, and an {@link coda.vm.App} runs. What is marked {@link
 * coda.support.Internal}, as each package beneath is, is no part of it. {@code Host} and {@code
 * App} are facades over the package {@code coda.vm.runtime}, which does the work.
 *
 * <p>Any thread may use {@code Coda}, a {@code Program}, a verdict or a diagnostic, which never
 * change. A host and its apps take calls from any thread, one at a time: see {@link coda.vm.Host}.
 */
@NullMarked
package coda.vm;

import org.jspecify.annotations.NullMarked;
