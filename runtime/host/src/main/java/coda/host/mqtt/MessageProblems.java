package coda.host.mqtt;

import coda.context.DiagnosticException;
import coda.host.service.DropLog;
import coda.support.Escapes;
import coda.support.ExceptionMessages;
import coda.support.Prose;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Logs what is wrong with messages, and keeps it until their topics have good ones. Any thread may
 * call this.
 */
public final class MessageProblems {
  private static final int MAX_TOPICS_SHOWN = 100;

  private final DropLog drops;

  /** What was wrong with the last message on each topic, the latest last. */
  private final Map<String, String> problems = new LinkedHashMap<>();

  public MessageProblems(DropLog drops) {
    this.drops = drops;
  }

  /** Takes all that is wrong with a message, which may be nothing. */
  public synchronized void record(String topic, List<DiagnosticException> refusals) {
    problems.remove(topic);
    if (refusals.isEmpty()) {
      return;
    }
    String headline =
        "a message on " + Prose.shortened(topic, 200) + " is passed over, whole or in part";
    String detail =
        refusals.stream().map(ExceptionMessages::describe).distinct().collect(Collectors.joining());
    drops.record(DropLog.Cause.BAD_MESSAGE, headline, detail);
    problems.put(topic, Escapes.visible(headline) + ":\n" + detail);
    if (problems.size() > MAX_TOPICS_SHOWN) {
      problems.remove(problems.keySet().iterator().next());
    }
  }

  public synchronized List<String> all() {
    return List.copyOf(problems.values());
  }
}
