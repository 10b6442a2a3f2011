package coda.analysis.contexts;

/** Whether a goal holds in all the sets of facts that a context stands for, in none, or neither. */
public enum Truth {
  FALSE,
  UNKNOWN,
  TRUE
}
