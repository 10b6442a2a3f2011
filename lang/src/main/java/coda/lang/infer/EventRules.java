package coda.lang.infer;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.effects.EffectKind;
import coda.lang.layout.PlainTypes;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.TopLevelItem;
import coda.lang.syntax.TypeExpr;
import coda.lang.types.Row;
import coda.lang.types.SpecialisationIndex;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypePrinter;
import coda.lang.types.TypeScheme;
import coda.support.Prose;
import coda.support.Spelling;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Function;

/**
 * The typing rules of {@code event}, {@code letev} and {@code emit}, and the table of an app's
 * events.
 *
 * <p>The host knows an event by its name, so names are global and not qualified by a module. The
 * fields of an incoming event may hold any values of their types.
 */
final class EventRules {
  private record DeclaredEvent(Symbol.Event symbol, Type type) {}

  final Set<String> emitted = new HashSet<>();
  private final InferenceState state;
  private final Map<String, DeclaredEvent> declared = new LinkedHashMap<>();

  /** The record of each event and each generic event, by the name that it is listed under. */
  private final Map<String, Type> records = new LinkedHashMap<>();

  EventRules(InferenceState state) {
    this.state = state;
  }

  void declare(TopLevelItem.Event item) {
    int errors = state.diagnostics.errorCount();
    String name = item.name().text();
    Function<TypeExpr.Variable, Type> noVariables =
        variable -> {
          state.diagnostics.error(
              "event-type",
              variable.span(),
              "an event's fields have fixed types",
              "write a type such as `float`; `letev` defines a generic event");
          return state.fresh();
        };
    Type type =
        new TypeReader(
                state,
                noVariables,
                () -> state.effectVariable(Effect.COMPUTED),
                () -> state.effectVariable(Effect.SKIP),
                null,
                List.of())
            .read(item.type());
    Map<String, Type> fields = Row.of(type).fields();
    for (TypeExpr.Field field : item.type().fields()) {
      EventFieldCheck.firstViolation(requireNonNull(fields.get(field.label().text())))
          .ifPresent(
              flaw -> EventFieldCheck.report(name, flaw, field.type().span(), state.diagnostics));
    }
    PlainType.Fields plain =
        state.diagnostics.errorCount() == errors
            ? (PlainType.Fields) PlainTypes.of(type)
            : new PlainType.Fields(List.of(), List.of());
    DeclaredEvent earlier =
        declared.putIfAbsent(
            name, new DeclaredEvent(new Symbol.Event(name, plain, item.name().span()), type));
    if (earlier != null) {
      state.diagnostics.add(
          Diagnostic.error(
                  "duplicate-name",
                  item.name().span(),
                  "the event " + name + " is declared twice",
                  "declare it once, in a file that the others import")
              .withNote(earlier.symbol.span(), "first declared here"));
    }
    records.put(name, type);
  }

  /** Declares the event that stands for the calls of a function. */
  void declareCall(Symbol.Event event, Type type) {
    declared.put(event.name(), new DeclaredEvent(event, type));
  }

  /** Checks the type of a {@code letev}: its last result is a record of plain data. */
  void defineGeneric(Pattern.Variable name, Type type) {
    Type result = type;
    while (result.resolved() instanceof Type.Applied arrow
        && arrow.constructor() == TypeConstructor.Builtin.FUNCTION) {
      result = arrow.argument(1);
    }
    if (Row.asRow(result) == null) {
      state.diagnostics.error(
          "event-type",
          name.span(),
          "a generic event is a record, but "
              + name.name()
              + " gives "
              + TypeErrorMessages.abbreviated(TypePrinter.forMessage(), result),
          "write `letev " + name.name() + " x = {label = x}`, or use `let`");
      return;
    }
    state.eventFields.requirePlain(result, name.name(), name.span());
    if (state.level == 1) {
      records.put("letev " + state.scope().file.qualify(name.name()), result);
    }
  }

  /** Returns the type of an event as it arrives. If there is no such event, that is reported. */
  Type typeOf(Name name, int level) {
    DeclaredEvent event = declared.get(name.text());
    if (event == null) {
      state.diagnostics.error(
          "unknown-name",
          name.span(),
          "there is no event named " + name,
          Spelling.suggest(
              name.text(),
              declared.keySet(),
              "declare it before this point: `event " + name.text() + " = {…}`"));
      return new Type.Variable(level);
    }
    state.symbols.put(name, event.symbol);
    return TypeScheme.declared(event.type).instantiate(level);
  }

  /**
   * Checks an {@code emit}. The value may have more fields than the event, and they are dropped. A
   * record literal may not, because a field that is written only to be dropped is a mistake.
   */
  Typed emit(Expr.Emit expr, Typed value) {
    emitted.add(expr.event().text());
    Type event = typeOf(expr.event(), state.level);
    if (Row.isRecord(event)) {
      NavigableMap<String, Type> fields = Row.of(event).fields();
      Type expected =
          expr.value() instanceof Expr.RecordOf ? event : Row.record(fields, state.fresh());
      state.expect(
          value.type(),
          expected,
          expr.value().span(),
          "give the fields that the event " + expr.event() + " declares");
      state.fieldIndexes.passIndexes(expr.event(), expected, List.copyOf(fields.keySet()));
    }
    return new Typed(
        Type.unit(),
        Effect.sequence(value.effect(), Effect.of(new EffectKind.Emit(expr.span()), Effect.SKIP)));
  }

  List<Symbol.Event> symbols() {
    return declared.values().stream().map(DeclaredEvent::symbol).toList();
  }

  /** Writes each event, and then which is a specialisation of which. */
  String describe() {
    StringBuilder text = new StringBuilder();
    declared.forEach(
        (name, event) ->
            text.append("event " + name + " = " + TypePrinter.signature(event.type) + "\n"));
    List<String> names = List.copyOf(records.keySet());
    List<Row> rows = records.values().stream().map(Row::of).toList();
    SpecialisationIndex index = new SpecialisationIndex(rows);
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      List<String> general =
          index.generalisationsOf(rows.get(i)).stream()
              .map(names::get)
              .filter(other -> !other.equals(name))
              .toList();
      if (!general.isEmpty()) {
        text.append(name + " is a specialisation of " + Prose.list(general, "and") + "\n");
      }
    }
    return text.toString();
  }
}
