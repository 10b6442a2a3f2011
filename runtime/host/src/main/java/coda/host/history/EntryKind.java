package coda.host.history;

import java.util.Locale;

/** The kinds of entry in the history. */
public enum EntryKind {
  CHANGE,
  EVENT,
  /** A {@code for} or a {@code within} has run out. */
  TIME,
  HANDLER,
  OUTPUT,
  COMMAND,
  DEPLOYMENT,
  UNDEPLOYMENT,
  /** An app has been stopped on request. Starting it again is a deployment. */
  STOP,
  SUSPENSION,
  RESUMPTION,
  FAILURE,
  RESTART;

  /** What the store and the API call it. */
  public final String word = name().toLowerCase(Locale.ROOT);

  /**
   * Tells whether an entry is worth a write to disk. The others go with the next commit, which is
   * that of their own step if the step has changed anything that is stored.
   */
  boolean needsCommit() {
    return this != CHANGE && this != EVENT && this != TIME && this != HANDLER;
  }
}
