package coda.lang.infer;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Predicate;
import coda.lang.modules.LoadedModules;
import coda.support.GraphAlgorithms;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Warns where two files seem to use one predicate by accident, each for facts of its own.
 *
 * <p>Both must write it: by a fact, a rule or a {@code tell}. That is deliberate if a file that
 * both can see declares it {@code own}. It is also taken as deliberate if such a file uses it, and
 * one of the two only writes, as an app does that gives a module its settings. A file sees itself
 * and all that it imports.
 */
final class SharedPredicateCheck {
  private final Map<Source, List<Source>> imports = new HashMap<>();
  private final Map<Source, Set<Source>> visible = new HashMap<>();

  /** For each predicate, the first place in each file that uses it in some way. */
  private final Map<Predicate, Map<Source, Span>> writers = new LinkedHashMap<>();

  private final Map<Predicate, Map<Source, Span>> readers = new HashMap<>();
  private final Map<Predicate, Map<Source, Span>> declarers = new HashMap<>();

  SharedPredicateCheck(LoadedModules modules, List<Atom> writes, List<Atom> reads) {
    for (LoadedModules.Part part : modules.declarations()) {
      if (part.imported() != null) {
        imports
            .computeIfAbsent(part.module().source(), file -> new ArrayList<>())
            .add(part.imported().source());
      }
    }
    writes.forEach(atom -> note(writers, atom.predicate(), atom.span()));
    reads.forEach(atom -> note(readers, atom.predicate(), atom.span()));
    modules
        .context()
        .own()
        .forEach(own -> note(declarers, own.declaration().predicate(), own.declaration().span()));
  }

  private static void note(
      Map<Predicate, Map<Source, Span>> uses, Predicate predicate, Span place) {
    uses.computeIfAbsent(predicate, p -> new LinkedHashMap<>()).putIfAbsent(place.source(), place);
  }

  /** Gives at most one warning for each predicate. */
  void check(DiagnosticCollector diagnostics) {
    writers.forEach(
        (predicate, places) ->
            firstAccident(predicate, List.copyOf(places.values())).ifPresent(diagnostics::add));
  }

  private Optional<Diagnostic> firstAccident(Predicate predicate, List<Span> places) {
    for (int i = 1; i < places.size(); i++) {
      for (Span earlier : places.subList(0, i)) {
        if (!isDeliberate(predicate, earlier.source(), places.get(i).source())) {
          return Optional.of(warning(predicate, earlier, places.get(i)));
        }
      }
    }
    return Optional.empty();
  }

  private boolean isDeliberate(Predicate predicate, Source one, Source other) {
    Set<Source> common = new HashSet<>(visibleFrom(one));
    common.retainAll(visibleFrom(other));
    Set<Source> reading = filesOf(readers, predicate);
    boolean usedInCommon =
        common.stream()
            .anyMatch(file -> reading.contains(file) || filesOf(writers, predicate).contains(file));
    return !Collections.disjoint(common, filesOf(declarers, predicate))
        || (usedInCommon && !(reading.contains(one) && reading.contains(other)));
  }

  private Set<Source> visibleFrom(Source file) {
    return visible.computeIfAbsent(
        file,
        from ->
            GraphAlgorithms.reachable(
                List.of(from), each -> imports.getOrDefault(each, List.of())));
  }

  private static Set<Source> filesOf(Map<Predicate, Map<Source, Span>> uses, Predicate predicate) {
    return uses.getOrDefault(predicate, Map.of()).keySet();
  }

  private static Diagnostic warning(Predicate predicate, Span earlier, Span later) {
    return Diagnostic.warning(
            "shared-predicate",
            later,
            later.file()
                + " and "
                + earlier.file()
                + " share "
                + predicate
                + ", so each sees the other's facts",
            "declare it `private` in each; or, if they should share it, declare it `own` in one that the other imports, or in a module that both import")
        .withNote(earlier, "also written here");
  }
}
