package coda.vm.runtime;

/** Where an app is in its life. */
public enum AppState {
  /** It is viable, and waits to be started. */
  LOADED,
  /** Its start has committed. */
  RUNNING,
  /** It is not known to be viable. A later verdict may resume it. */
  SUSPENDED,
  /** Its start ended in a run-time error, or it was stopped for breaking a promise. */
  FAILED,
  /** It has been unloaded. */
  CLOSED
}
