/**
 * Makes devices follow the outputs of apps. It knows no vocabulary and no protocol: its user says
 * which value an output wants of which {@link coda.host.drive.Control}, and sends the commands.
 */
@Internal
@NullMarked
package coda.host.drive;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
