/**
 * The API for programs that embed Coda: {@link coda.vm.Coda} compiles, a {@link coda.vm.Host}
 * verifies and loads, and an {@link coda.vm.App} runs. The packages beneath are internal.
 */
@NullMarked
package coda.vm;

import org.jspecify.annotations.NullMarked;
