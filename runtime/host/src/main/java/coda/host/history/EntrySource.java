package coda.host.history;

import java.util.Locale;

/** Where a change, an event or a handler's run comes from. */
public enum EntrySource {
  DEVICE,
  API,
  TIMER,
  RESTART,
  APP;

  final String word = name().toLowerCase(Locale.ROOT);
}
