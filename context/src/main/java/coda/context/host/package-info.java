/** Host files and an app's context in, one database out: reading, constraints and linking. */
@Internal
@NullMarked
package coda.context.host;

import coda.context.support.Internal;
import org.jspecify.annotations.NullMarked;
