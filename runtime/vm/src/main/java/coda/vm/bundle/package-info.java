/** The bundle format, which packs an app's source files into one file with a checksum. */
@Internal
@NullMarked
package coda.vm.bundle;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
