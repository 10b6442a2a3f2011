package coda.vm.runtime;

import coda.context.engine.Database;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.vm.exec.ResourceQuota;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.util.Collection;

/** Keeps a running estimate of the bytes that an app's own facts take. */
final class FactMeter {
  /** What a fact is taken to weigh, apart from its text. */
  private static final int BYTES_PER_FACT = 64;

  private final Database database;
  private long bytes;

  FactMeter(Database database) {
    this.database = database;
  }

  /** Accounts for facts that have just come or gone. */
  void record(Collection<Fact> changed) {
    bytes += growth(changed);
  }

  /** Does as {@link #record}, but throws a {@link Fault} if the facts grow past a quota. */
  void charge(Collection<Fact> changed, ResourceQuota quota) {
    long growth = growth(changed);
    if (growth > 0) {
      quota.checkFacts(bytes + growth);
    }
    bytes += growth;
  }

  private long growth(Collection<Fact> changed) {
    long growth = 0;
    for (Fact fact : changed) {
      long size = BYTES_PER_FACT;
      for (Constant value : fact.values()) {
        size += Values.estimatedBytes(value.toJava());
      }
      growth += database.isStated(fact) ? size : -size;
    }
    return growth;
  }
}
