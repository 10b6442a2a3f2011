package coda.host.template;

import coda.support.Escapes;
import coda.support.Prose;

/** Says why a template cannot be filled. Its message completes "… is dropped, as". */
public final class UnfitValueException extends RuntimeException {
  public UnfitValueException(String reason) {
    super(reason);
  }

  /** Returns the exception for a field whose value may not stand in some place. */
  public static UnfitValueException of(String field, String value, String place) {
    return new UnfitValueException(
        "its "
            + field
            + ", "
            + Escapes.quoted(Prose.shortened(value, 60))
            + ", cannot be "
            + place);
  }
}
