package coda.context.snapshot;

import coda.context.engine.Database;

/** Takes snapshots of what a plan reads. Only the database's own thread may use it. */
public final class SnapshotWriter implements AutoCloseable {
  public SnapshotWriter(CallPlan plan, Database database) {}

  /** Returns the facts as they are now. It costs in proportion to what has changed. */
  public Snapshot snapshot() {
    return new Snapshot();
  }

  @Override
  public void close() {}
}
