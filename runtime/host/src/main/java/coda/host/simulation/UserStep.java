package coda.host.simulation;

import static java.util.stream.Collectors.joining;

import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.host.service.Reinstaller;
import coda.support.text.Durations;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Something that a user has done to a simulation. */
public sealed interface UserStep {
  /** Writes it as a console's command. An app is called by its name, and not by a file. */
  String command();

  record Deploy(String name, Reinstaller.Installed app, boolean keepsFacts) implements UserStep {
    public String verb() {
      return keepsFacts ? "replace" : "deploy";
    }

    @Override
    public String command() {
      return verb() + " " + name;
    }
  }

  record Undeploy(String name) implements UserStep {
    @Override
    public String command() {
      return "unload " + name;
    }
  }

  record Stop(String name) implements UserStep {
    @Override
    public String command() {
      return "stop " + name;
    }
  }

  record Start(String name, Reinstaller.Installed app) implements UserStep {
    @Override
    public String command() {
      return "start " + name;
    }
  }

  /** A change of the facts of an app or, with none, of the host. */
  record Change(@Nullable String app, FactChange facts) implements UserStep {
    @Override
    public String command() {
      boolean tells = !facts.told().isEmpty();
      return (app == null ? "" : "in " + app + " ")
          + (tells ? "tell " : "retract ")
          + (app == null ? "" : "app ")
          + Stream.concat(
                  facts.told().stream().map(Atom::toString),
                  facts.retracted().stream().map(atom -> (tells ? "not " : "") + atom))
              .collect(joining(", "));
    }
  }

  record Emit(String event, JsonValue object) implements UserStep {
    /** JSON has line breaks only between its tokens. */
    @Override
    public String command() {
      return "emit "
          + event
          + " "
          + object.span().text().replaceAll("[ \\t]*[\\r\\n][ \\t\\r\\n]*", " ");
    }
  }

  record Advance(Duration time) implements UserStep {
    @Override
    public String command() {
      return "advance " + Durations.writeWithDays(time);
    }
  }

  /** The host stops, and starts again on its store after some time. */
  record Restart(Duration down) implements UserStep {
    @Override
    public String command() {
      return down.isZero() ? "restart" : "restart after " + Durations.writeWithDays(down);
    }
  }
}
