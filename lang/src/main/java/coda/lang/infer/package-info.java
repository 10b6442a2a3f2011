/**
 * An app's declarations in; its types, its effect, its column types and the meaning of its names
 * out. Hindley-Milner inference with levels, extended with effects.
 */
@Internal
@NullMarked
package coda.lang.infer;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
