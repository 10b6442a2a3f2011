package coda.host.history;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Joins the entries of commands to the readings with which devices answer them. */
final class CommandAnswers {
  private static final int MAX_COMMANDS = 10_000;

  private record Order(String device, String property, Constant value) {}

  /** The last entry of each order, the oldest first. */
  private final Map<Order, Draft> commands = new LinkedHashMap<>();

  private final Map<Fact, Draft> expected = new HashMap<>();

  void sent(String device, String property, Constant value, Draft entry) {
    Order order = new Order(device, property, value);
    commands.remove(order);
    commands.put(order, entry);
    if (commands.size() > MAX_COMMANDS) {
      commands.remove(commands.keySet().iterator().next());
    }
  }

  /** Notes that the next change of a reading answers a command. */
  void expect(String device, String property, Constant value, Fact reading) {
    Draft command = commands.get(new Order(device, property, value));
    if (command != null) {
      expected.put(reading, command);
    }
  }

  /** Returns the command, if any, that a change of a reading answers. */
  List<Draft> take(Fact reading) {
    Draft command = expected.remove(reading);
    return command == null ? List.of() : List.of(command);
  }
}
