/** Host files and an app's context in, one database out: reading, constraints and linking. */
@Internal
@NullMarked
package coda.context.host;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
