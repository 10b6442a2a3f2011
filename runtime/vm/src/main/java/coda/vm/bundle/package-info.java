/** In: the files of an app. Out: the bytes of a bundle; and the reverse. */
@NullMarked
package coda.vm.bundle;

import org.jspecify.annotations.NullMarked;
