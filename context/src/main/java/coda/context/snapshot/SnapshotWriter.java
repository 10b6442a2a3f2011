package coda.context.snapshot;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.engine.ChangeFeed;
import coda.context.engine.Database;
import coda.context.syntax.Constant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes snapshots of what a plan reads. Only the database's own thread may use it. */
public final class SnapshotWriter implements AutoCloseable {
  private final CallPlan plan;
  private final List<TableReplica> replicas = new ArrayList<>();

  private static final class TableReplica implements ChangeFeed.Replica {
    final SnapshotTable table;
    final ChangeFeed feed;
    Rows rows = RowList.EMPTY;

    TableReplica(SnapshotTable table, Database database) {
      this.table = table;
      this.feed = database.feed(table.predicate, table.content == SnapshotTable.Content.STATED);
    }

    @Override
    public void clear() {
      rows = RowList.EMPTY;
    }

    @Override
    public void set(List<Constant> values, boolean holds) {
      Constant[] row = values.toArray(RowList.NO_VALUES);
      rows = holds ? rows.with(row, table.keys) : rows.without(row, table.keys);
    }
  }

  public SnapshotWriter(CallPlan plan, Database database) {
    this.plan = plan;
    for (SnapshotTable table : plan.tables) {
      if (table.content != SnapshotTable.Content.GIVEN) {
        replicas.add(new TableReplica(table, database));
      }
    }
  }

  /**
   * Returns the facts as they are now. It costs in proportion to what has changed. If a predicate
   * cannot be derived, the error is kept for the calls that read it.
   */
  public Snapshot snapshot() {
    @Nullable Rows[] tables = new Rows[plan.tables.size()];
    Arrays.fill(tables, RowList.EMPTY);
    Map<Integer, List<Diagnostic>> failures = new HashMap<>();
    for (TableReplica replica : replicas) {
      try {
        replica.feed.catchUp(replica);
        tables[replica.table.slot] = replica.rows;
      } catch (DiagnosticException e) {
        tables[replica.table.slot] = null;
        failures.put(replica.table.slot, e.diagnostics());
      }
    }
    return new Snapshot(plan, tables, failures);
  }

  /** Stops following the database. The snapshots stay usable. */
  @Override
  public void close() {
    replicas.forEach(replica -> replica.feed.close());
  }
}
