/** Rules and the facts that can change go in. A formula for each fact and each goal comes out. */
@NullMarked
package coda.analysis.ground;

import org.jspecify.annotations.NullMarked;
