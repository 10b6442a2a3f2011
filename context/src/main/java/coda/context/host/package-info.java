/** Host files and an app's context in, one database out: reading, constraints and linking. */
@NullMarked
package coda.context.host;

import org.jspecify.annotations.NullMarked;
