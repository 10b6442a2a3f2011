/** Rules and the facts that can change go in. A formula for each fact and each goal comes out. */
@Internal
@NullMarked
package coda.analysis.ground;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
