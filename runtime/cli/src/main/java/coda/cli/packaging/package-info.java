/** What the build does to the command's jars, so that it starts sooner. No command runs this. */
@Internal
@NullMarked
package coda.cli.packaging;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
