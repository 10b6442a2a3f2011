package coda.analysis.specialise;

import coda.analysis.model.VerificationInput;
import coda.analysis.relevance.Relevance;
import coda.analysis.relevance.Subterms;
import coda.context.Span;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreProgram;
import coda.lang.core.CoreStatement;
import coda.lang.core.EntryPoint;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The code that a verdict is about.
 *
 * @param past the declarations that have run already, in a context that is no longer known
 * @param pastMain the call of {@code main} that followed them, if it has run too
 * @param declarations those that are yet to run
 * @param main what runs after them: the call of {@code main}, a console expression, or nothing
 */
record AppCode(
    List<CoreStatement> past,
    List<CoreExpr> pastMain,
    List<CoreStatement> declarations,
    List<CoreExpr> main,
    List<EntryPoint.Handler> handlers,
    boolean hasStarted,
    Relevance relevance) {
  static AppCode of(VerificationInput input) {
    CoreProgram core = input.app().core();
    List<CoreStatement> all =
        Stream.concat(input.app().scope().stream(), core.declarations().stream()).toList();
    int past = input.started() ? all.size() : input.app().scope().size();
    return new AppCode(
        all.subList(0, past),
        input.started() ? mainOf(core) : List.of(),
        all.subList(past, all.size()),
        core.entryPoints().stream()
            .filter(entry -> !input.started() && !(entry instanceof EntryPoint.Handler))
            .map(EntryPoint::body)
            .toList(),
        core.entryPoints(EntryPoint.Handler.class),
        input.started(),
        new Relevance(all, core.entryPoints(), Set.of()));
  }

  /** Returns the code for a proof of an app's rests, in which its start may always run again. */
  static AppCode restartable(VerificationInput input) {
    CoreProgram core = input.app().core();
    return new AppCode(
        input.started() ? core.declarations() : List.of(),
        input.started() ? mainOf(core) : List.of(),
        core.declarations(),
        mainOf(core),
        core.entryPoints(EntryPoint.Handler.class),
        input.started(),
        new Relevance(core.declarations(), core.entryPoints(), core.ownEvents()));
  }

  private static List<CoreExpr> mainOf(CoreProgram core) {
    return core.entryPoints(EntryPoint.Main.class).stream().map(EntryPoint::body).toList();
  }

  /** Returns the place of some advice that is declared inside a past declaration. */
  Optional<Span> pastLocalAdvice() {
    Deque<CoreExpr> unseen = new ArrayDeque<>();
    past.forEach(declaration -> unseen.addAll(Subterms.of(declaration)));
    while (!unseen.isEmpty()) {
      CoreExpr expr = unseen.remove();
      if (expr instanceof CoreExpr.Block block) {
        for (CoreStatement statement : block.statements()) {
          if (statement instanceof CoreStatement.Advise advice) {
            return Optional.of(advice.span());
          }
        }
      }
      unseen.addAll(Subterms.of(expr));
    }
    return Optional.empty();
  }
}
