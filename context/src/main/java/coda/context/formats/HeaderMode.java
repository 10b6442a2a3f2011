package coda.context.formats;

/** What the user has said of the first row of a table. */
public enum HeaderMode {
  UNKNOWN,
  /** It names the columns. */
  PRESENT,
  /** It is a fact. */
  ABSENT
}
