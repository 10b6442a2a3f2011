package coda.host.mqtt;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.host.template.FieldValues;
import coda.host.template.MappingFields;
import coda.host.template.UnfitValueException;
import coda.support.Spelling;
import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An entry of a mapping that says how a device follows an output.
 *
 * <p>The variable {@code Value} is what the output wants, and its other columns name the device:
 * the <em>key</em> of {@code power(lamp, on)} is {@code power(lamp)}. An output with no {@code
 * Value} is a flag, which wants {@code true} while it holds.
 *
 * @param values what is sent for a value, if that is not the value itself
 * @param state the fact in which the device reports its value
 */
record MappedOutput(
    Atom output,
    MessageTemplate command,
    Map<String, JsonValue> values,
    Optional<Atom> state,
    Optional<Constant> byDefault,
    boolean enforced,
    Span place) {
  private static final String VALUE = Device.VALUE;
  private static final Constant TRUE = Constant.of("true");
  private static final Constant FALSE = Constant.of("false");

  /**
   * Reads an entry, or throws {@link DiagnosticException}.
   *
   * @param reported the predicates that the mapping's devices report
   */
  static MappedOutput of(String pattern, JsonValue entry, Set<Predicate> reported) {
    entry.allowing("topic", "payload", "values", "state", "default", "enforced");
    Atom output = pattern(pattern, entry);
    Set<String> variables = variablesOf(output);
    JsonValue payload = entry.required("payload");
    MessageTemplate command = MessageTemplate.of(entry.required("topic"), entry);
    requireBound(command.topic().variables(), variables, entry.required("topic"));
    requireBound(command.payload().variables(), variables, payload);
    Optional<Constant> byDefault = entry.field("default").map(Device::constantOf);
    boolean isFlag = !variables.contains(VALUE);
    if (isFlag && byDefault.isPresent()) {
      throw entry
          .required("default")
          .refuse("an output with no `Value` is false by default", "take this out");
    }
    boolean enforced = MappingFields.flag(entry, "enforced");
    if (enforced && entry.field("state").isEmpty()) {
      throw entry
          .required("enforced")
          .refuse("a change by hand is seen only in a `state`", "add one");
    }
    return new MappedOutput(
        output,
        command,
        entry.members("values"),
        entry.field("state").map(written -> state(written, variables, reported)),
        isFlag ? Optional.of(FALSE) : byDefault,
        enforced,
        entry.span());
  }

  private static Atom pattern(String text, JsonValue place) {
    String help =
        "write one atom of constants and different variables, such as `power(Lamp, Value)`";
    List<Literal> literals;
    try {
      literals = GoalParser.goal(new Source("", text)).literals();
    } catch (DiagnosticException e) {
      throw place.refuse("in `" + text + "`: " + e.diagnostics().get(0).message(), help);
    }
    if (literals.size() == 1
        && literals.get(0) instanceof Literal.Match match
        && !match.negated()) {
      Atom atom = match.atom();
      long constants = atom.arguments().stream().filter(Term.Value.class::isInstance).count();
      if (constants + variablesOf(atom).size() == atom.arguments().size()) {
        return atom;
      }
    }
    throw place.refuse("`" + text + "` is not a pattern of facts", help);
  }

  private static Atom state(JsonValue written, Set<String> variables, Set<Predicate> reported) {
    Atom state = pattern(written.string(), written);
    if (!variablesOf(state).equals(variables)) {
      throw written.refuse(
          "this has other variables than the output", "use each of the output's, and no others");
    }
    if (!reported.contains(state.predicate())) {
      throw written.refuse(
          "no device reports " + state.predicate(),
          "name a fact that is in the `facts` of a device");
    }
    return state;
  }

  private static void requireBound(Set<String> used, Set<String> variables, JsonValue place) {
    for (String name : new TreeSet<>(used)) {
      if (!name.equals(VALUE) && !variables.contains(name)) {
        throw place.refuse(
            "the output has no variable " + name, "use one of its variables, or `{Value}`");
      }
    }
  }

  private static Set<String> variablesOf(Atom atom) {
    return atom.arguments().stream()
        .flatMap(
            term ->
                term instanceof Term.Variable variable
                    ? Stream.of(variable.name())
                    : Stream.empty())
        .collect(Collectors.toSet());
  }

  private static boolean isValue(Term term) {
    return term instanceof Term.Variable variable && variable.name().equals(VALUE);
  }

  /** Warns if no app can publish this output, so that its device would never be driven. */
  Optional<Diagnostic> warning(Set<Predicate> declared) {
    Predicate predicate = output.predicate();
    if (declared.contains(predicate)) {
      return Optional.empty();
    }
    return Optional.of(
        Diagnostic.warning(
            "mapping",
            place,
            "the host has no output " + predicate + ", so this entry drives nothing",
            Spelling.suggest(
                predicate.toString(),
                declared.stream().map(Predicate::toString).sorted().toList(),
                "declare it with `output` in the host's file")));
  }

  /** Returns the column of {@code Value}, or -1 for a flag. */
  int valueColumn() {
    return output.arguments().stream().map(MappedOutput::isValue).toList().indexOf(true);
  }

  private Atom keyPattern() {
    return new Atom(
        output.predicate().name(),
        output.arguments().stream().filter(term -> !isValue(term)).toList(),
        output.span());
  }

  /** Matches an atom in which {@code _} matches anything, and binds nothing. */
  private static Optional<Map<String, Constant>> match(Atom pattern, Atom atom) {
    if (!pattern.predicate().equals(atom.predicate())) {
      return Optional.empty();
    }
    Map<String, Constant> bindings = new HashMap<>();
    for (int i = 0; i < atom.arguments().size(); i++) {
      if (atom.arguments().get(i) instanceof Term.Value found) {
        Term expected = pattern.arguments().get(i);
        if (expected instanceof Term.Variable variable) {
          bindings.put(variable.name(), found.constant());
        } else if (!((Term.Value) expected).constant().equals(found.constant())) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(bindings);
  }

  /** The value of one device, as an output wants it or as a state reports it. */
  record Setting(Fact key, Constant value) {}

  /** Reads an atom by a pattern, unless it does not match or leaves the device open. */
  private Optional<Setting> read(Atom pattern, Atom atom) {
    return match(pattern, atom)
        .flatMap(
            bindings ->
                Device.substitute(Stream.of(keyPattern()), bindings).stream()
                    .filter(Atom::isGround)
                    .findFirst()
                    .map(key -> new Setting(key.toFact(), bindings.getOrDefault(VALUE, TRUE))));
  }

  Optional<Setting> wantedBy(Fact published) {
    return read(output, Atom.of(published, output.span()));
  }

  Optional<Setting> reportedBy(Atom reading) {
    return state.flatMap(pattern -> read(pattern, reading));
  }

  /** Returns what a device reports by retracting its state: false for a flag, and else nothing. */
  Optional<Constant> whenRetracted() {
    return valueColumn() < 0 ? Optional.of(FALSE) : Optional.empty();
  }

  boolean drives(Fact key) {
    return match(keyPattern(), Atom.of(key, output.span())).isPresent();
  }

  /** Returns the command for a key that this drives, or throws {@link UnfitValueException}. */
  Message commandFor(Fact key, Constant value) {
    Map<String, Constant> bindings = match(keyPattern(), Atom.of(key, output.span())).orElseThrow();
    bindings.put(VALUE, value);
    Map<String, JsonValue> fields = new HashMap<>(FieldValues.of(bindings).fields());
    JsonValue sent = values.get(value.unquoted());
    if (sent == null && valueColumn() < 0) {
      sent = JsonValue.orText(new Source("", value.unquoted()));
    }
    if (sent != null) {
      fields.put(FieldValues.labelOf(VALUE), sent);
    }
    return command.fill(new FieldValues(fields));
  }
}
