/**
 * Encodes an app on a host as a Boolean program. {@link coda.analysis.model.ModelBuilder} lists the
 * phases.
 */
@Internal
@NullMarked
package coda.analysis.model;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
