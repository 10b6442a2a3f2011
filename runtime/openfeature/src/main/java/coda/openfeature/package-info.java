/** Feature flags through OpenFeature's API. {@link CodaProvider} is all that is public. */
@NullMarked
package coda.openfeature;

import org.jspecify.annotations.NullMarked;
