/** In: the files of an app. Out: the bytes of a bundle; and the reverse. */
@Internal
@NullMarked
package coda.vm.bundle;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
