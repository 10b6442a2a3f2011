package coda.cli.console;

import coda.context.Span;
import coda.context.calendar.Coordinates;
import coda.vm.App;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Optional;

/**
 * One parsed line of the console. {@link CommandParser} makes it, and a {@link ConsoleSession}
 * carries it out.
 *
 * <p>Goals, facts and expressions stay as spans of the line. The back end parses them in place, so
 * that an error points into the line.
 */
sealed interface Command {
  /** Returns the whole line, without the space around it. */
  Span line();

  /** Calls the session's method for this kind of command. */
  void runOn(ConsoleSession session);

  /** {@code host FILE, …}. */
  record SetHost(Span line, FileNames files) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.setHost(this);
    }
  }

  /** {@code load APP, …}. */
  record Load(Span line, FileNames files) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.load(this);
    }
  }

  /** {@code deploy APP, …}. */
  record Deploy(Span line, FileNames files, boolean keepsState) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.deploy(this);
    }
  }

  /** {@code unload [NAME]}. */
  record Unload(Span line, Optional<Span> app) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.unload(this);
    }
  }

  /** {@code in NAME COMMAND}. */
  record In(Span line, Span app, Command command) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.runIn(this);
    }
  }

  /** {@code reload [NAME]}. */
  record Reload(Span line, Optional<Span> app) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.reload(this);
    }
  }

  /** {@code restart [after 5m] [with A, …]}. */
  record Restart(Span line, Duration down, Optional<Span> facts) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.restart(this);
    }
  }

  /** {@code tell [app] A, …} or {@code retract [app] A, …}. */
  record ChangeFacts(Span line, boolean tells, boolean ofApp, Span facts) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.changeFacts(this);
    }
  }

  /** {@code pretend A, …}. */
  record Pretend(Span line, Span facts) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.pretend(this);
    }
  }

  /** {@code emit Name JSON}. */
  record Emit(Span line, Span event, Span json) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.emit(this);
    }
  }

  /** {@code advance 5s [with A, …]}. */
  record Advance(Span line, Duration time, Optional<Span> facts) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.advance(this);
    }
  }

  /**
   * {@code clock 2027-03-28T01:30 Europe/Rome 41.9,12.5}. The time is read once its zone is known.
   */
  record SetClock(Span line, Span time, Optional<ZoneId> zone, Optional<Coordinates> location)
      implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.setClock(this);
    }
  }

  /** {@code ?- G}. */
  record Ask(Span line, Span goal) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.ask(this);
    }
  }

  /** {@code why [not] G}. The {@code not} only reads well, and is no part of the goal. */
  record Why(Span line, Span goal) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.why(this);
    }
  }

  /** {@code expect G}. */
  record ExpectGoal(Span line, Span goal) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.expectGoal(this);
    }
  }

  /** {@code expect output "text"}. */
  record ExpectOutput(Span line, String text) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.expectOutput(this);
    }
  }

  /** {@code expect emitted Name [JSON]}. */
  record ExpectEmitted(Span line, Span event, Optional<Span> json) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.expectEmitted(this);
    }
  }

  /** {@code expect running} or {@code expect suspended}. */
  record ExpectState(Span line, App.State state) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.expectState(this);
    }
  }

  /** {@code [why] call f ARG with A, …}. */
  record CallFunction(Span line, WrittenCall call, boolean explains) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.call(this);
    }
  }

  /** {@code expect call f ARG with A, … gives JSON}. */
  record ExpectResult(Span line, WrittenCall call, JsonValue result) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.expectResult(this);
    }
  }

  /** {@code expect call f ARG with A, … fails "text"}. */
  record ExpectFailure(Span line, WrittenCall call, String text) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.expectFailure(this);
    }
  }

  /** {@code eval e}. */
  record Evaluate(Span line, Span expression) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.evaluate(this);
    }
  }

  /** {@code type e}. */
  record ShowType(Span line, Span expression) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.showType(this);
    }
  }

  /** {@code facts}. */
  record ShowFacts(Span line) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.showFacts(this);
    }
  }

  /** {@code outputs}. */
  record ShowOutputs(Span line) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.showOutputs(this);
    }
  }

  /** {@code cases}. */
  record ShowCases(Span line) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.showCases(this);
    }
  }

  /** {@code seed N}. */
  record Seed(Span line, long seed) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.seed(this);
    }
  }

  /** {@code undo}. */
  record Undo(Span line) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.undo(this);
    }
  }

  /** {@code save FILE}. */
  record Save(Span line, String file) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.save(this);
    }
  }

  /** {@code help}. */
  record Help(Span line) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.help();
    }
  }

  /** {@code quit} or {@code exit}. */
  record Quit(Span line) implements Command {
    @Override
    public void runOn(ConsoleSession session) {
      session.quit();
    }
  }
}
