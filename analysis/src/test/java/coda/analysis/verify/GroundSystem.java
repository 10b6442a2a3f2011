package coda.analysis.verify;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;

/** The syntax of small apps and hosts over a fixed set of atoms. Each part prints as its source. */
final class GroundSystem {
  private GroundSystem() {}

  /**
   * An atom with the variable {@code X} is followed by its two instances. The 39 instances of
   * {@code motion} and {@code mark} that nothing tells apart count as one atom.
   */
  @SuppressWarnings("EnumOrdinal") // The ordinal is the atom's bit.
  enum Atom {
    DOOR("door"),
    DARK("dark"),
    WET("wet"),
    HOT_X("hot(X)"),
    HOT_A("hot(a)"),
    HOT_B("hot(b)"),
    MOTION_1("motion(k1)"),
    MOTION_OTHER(""),
    ANY_HOT("hot(_)", HOT_A, HOT_B),
    ANY_MOTION("motion(_)", MOTION_1, MOTION_OTHER),
    DAMP("damp"),
    BUSY("busy"),
    FAN("fan"),
    PUMP("pump"),
    LAMP_X("lamp(X)"),
    LAMP_A("lamp(a)"),
    LAMP_B("lamp(b)"),
    P("p"),
    Q("q"),
    R("r"),
    SEEN_X("seen(X)"),
    SEEN_A("seen(a)"),
    SEEN_B("seen(b)"),
    ANY_SEEN("seen(_)", SEEN_A, SEEN_B),
    MARK_1("mark(k1)"),
    MARK_OTHER(""),
    ANY_MARK("mark(_)", MARK_1, MARK_OTHER),
    DERIVED("derived");

    private static final List<Atom> ALL = List.of(values());

    final String text;

    /** It holds if one of these bits is set. */
    final int mask;

    Atom(String text, Atom... instances) {
      this.text = text;
      this.mask =
          instances.length == 0 ? 1 << ordinal() : Stream.of(instances).mapToInt(a -> a.mask).sum();
    }

    boolean isGeneral() {
      return this == HOT_X || this == LAMP_X || this == SEEN_X;
    }

    /** Returns the instance for the first or the second value of {@code X}. */
    Atom at(int x) {
      return isGeneral() ? ALL.get(ordinal() + 1 + x) : this;
    }
  }

  enum Timing {
    NOW,
    FOR,
    WITHIN
  }

  record Literal(boolean negated, Atom atom, Timing timing, int seconds) {
    Literal(boolean negated, Atom atom) {
      this(negated, atom, Timing.NOW, 0);
    }

    @Override
    public String toString() {
      return (negated ? "not " : "")
          + atom.text
          + (timing == Timing.NOW
              ? ""
              : (timing == Timing.FOR ? " for " : " within ") + seconds + "s");
    }
  }

  record Goal(List<Literal> literals) {
    /** Returns how many values of {@code X} are worth trying. */
    int instances() {
      return literals.get(0).atom.isGeneral() ? 2 : 1;
    }

    /** Writes it for a handler, or for a dispatch in one. */
    String inCode(String variable) {
      return toString().replace("X", variable);
    }

    @Override
    public String toString() {
      return literals.stream().map(Literal::toString).collect(joining(", "));
    }
  }

  record Rule(Atom head, Goal body) {
    @Override
    public String toString() {
      return head.text + " :- " + body + ".";
    }
  }

  sealed interface Statement {}

  record Update(boolean tell, Atom atom) implements Statement {
    @Override
    public String toString() {
      String verb = tell ? "tell " : "retract ";
      return atom == Atom.ANY_MARK
          ? "(for key(?k) do " + verb + "mark($k) done)"
          : verb + atom.text.replace("X", "$x");
    }
  }

  record Branch(Goal goal, Statement ifTrue, Statement ifFalse) implements Statement {
    @Override
    public String toString() {
      return "adapt { | %s -> %s | _ -> %s }".formatted(goal.inCode("$x"), ifTrue, ifFalse);
    }
  }

  record Block(List<Statement> statements) implements Statement {
    @Override
    public String toString() {
      return statements.stream().map(Statement::toString).collect(joining("; ", "(", ")"));
    }
  }

  record Reaction(Goal goal, Statement body) {
    @Override
    public String toString() {
      return "on " + goal.inCode("?x") + " -> " + body;
    }
  }

  /**
   * One app.
   *
   * @param outputs the bits of the atoms that it publishes
   * @param events the handlers of each event, in order
   * @param timed the literals over time that it may have
   */
  record App(
      int outputs,
      List<Rule> rules,
      Statement main,
      List<Reaction> reactions,
      List<Statement> timers,
      List<List<Statement>> events,
      List<Literal> timed) {
    String text(List<Goal> nevers) {
      StringBuilder text = new StringBuilder();
      text.append(
          """
          context {
            system door, dark, wet, hot(string), motion(string), key(string), damp, busy, %s.
            output %s, lamp(string).
            own p, q, r, seen(string), mark(string).
          """
              .formatted(
                  (outputs & Atom.FAN.mask) == 0 ? "fan" : "pump",
                  (outputs & Atom.FAN.mask) == 0 ? "pump" : "fan"));
      rules.forEach(rule -> text.append("  " + rule + "\n"));
      nevers.forEach(never -> text.append("  never " + never + ".\n"));
      text.append("}\nlet main () = " + main + "\n");
      reactions.forEach(reaction -> text.append(reaction + "\n"));
      timers.forEach(timer -> text.append("every 1s -> " + timer + "\n"));
      for (int i = 0; i < events.size(); i++) {
        text.append("event E" + i + " = {n : int}\n");
        for (Statement handler : events.get(i)) {
          text.append("on E" + i + " e -> " + handler + "\n");
        }
      }
      return text.toString();
    }
  }

  /**
   * A host.
   *
   * @param sensors the bits of the atoms that are {@code volatile}
   * @param timed the literals over time that it may have
   */
  record Host(int sensors, List<Rule> rules, List<Literal> timed) {
    private static final int KEYS = 40;

    String text(List<Goal> policies) {
      StringBuilder text = new StringBuilder("output fan, pump, lamp(a), lamp(b).\n");
      for (Atom atom : List.of(Atom.DOOR, Atom.DARK, Atom.WET, Atom.HOT_A, Atom.HOT_B)) {
        text.append((sensors & atom.mask) == 0 ? "" : "volatile " + atom.text + ".\n");
      }
      for (int i = 1; i <= KEYS; i++) {
        text.append("key(k" + i + "). ");
        text.append((sensors & Atom.MOTION_1.mask) == 0 ? "" : "volatile motion(k" + i + "). ");
      }
      rules.forEach(rule -> text.append("\n" + rule));
      policies.forEach(policy -> text.append("\nnever " + policy + "."));
      return text + "\n";
    }
  }
}
