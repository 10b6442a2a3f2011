package coda.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class UndoLogTest {
  @Test
  void aMarkUndoesTheLaterChangesNewestFirstAndOnlyOnce() {
    List<String> undone = new ArrayList<>();
    UndoLog log = new UndoLog();
    Runnable outer = log.mark();
    log.add(() -> undone.add("a"));
    Runnable inner = log.mark();
    log.add(() -> undone.add("b"));
    log.add(() -> undone.add("c"));

    inner.run();
    assertThat(undone).containsExactly("c", "b");
    outer.run();
    assertThat(undone).containsExactly("c", "b", "a");
  }
}
