package coda.vm.exec;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.Span;
import coda.lang.core.EntryPoint;
import coda.vm.values.Cons;
import coda.vm.values.RecordValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A window's lazy lists hold what copies would, however late they are read. */
class EventWindowProperties {
  private record Arrived(long time, RecordValue record) {}

  @Property(seed = "21", tries = 100)
  void eachListHoldsTheNewestEvents(@ForAll Random random) {
    int count = 1 + random.nextInt(30);
    Duration age = random.nextBoolean() ? null : Duration.ofMillis(random.nextInt(40));
    EventWindow window =
        new EventWindow(new EntryPoint.Window(count, age, count), Span.startOf(new Source("", "")));
    List<Arrived> model = new ArrayList<>();
    List<Runnable> checks = new ArrayList<>();
    Runnable rollback = () -> {};
    for (long now = 0; now < 300; now += random.nextInt(4)) {
      if (random.nextInt(20) == 0) {
        rollback.run();
      } else if (random.nextInt(20) == 0) {
        List<Arrived> saved = List.copyOf(model);
        Runnable undo = window.checkpoint();
        rollback =
            () -> {
              undo.run();
              model.clear();
              model.addAll(saved);
            };
      }
      RecordValue record =
          new RecordValue(List.of("text"), new Object[] {"x".repeat(random.nextInt(2000))});
      model.add(new Arrived(now, record));
      while (model.size() > count || (age != null && now - model.get(0).time > age.toMillis())) {
        model.remove(0);
      }
      Cons list = window.add(record, now, warning -> {});
      List<Object> expected = model.stream().<Object>map(Arrived::record).toList();
      checks.add(() -> assertThat(list.items()).isEqualTo(expected));
    }
    checks.forEach(Runnable::run);
  }
}
