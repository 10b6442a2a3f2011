package coda.lang.elaborate;

import coda.lang.code.Code;
import coda.lang.core.CoreProgram;
import coda.lang.core.CoreStatement;
import coda.lang.core.EntryPoint;
import coda.lang.syntax.Expr;
import coda.lang.syntax.HandlerTrigger;
import coda.lang.syntax.TopLevelItem;
import java.util.ArrayList;
import java.util.List;

/** Elaborates the top level of checked code: its declarations and its entry points. */
public final class Elaborator {
  private final Code code;
  private final ExprElaborator expressions;

  private Elaborator(Code code) {
    this.code = code;
    this.expressions = new ExprElaborator(code);
  }

  /** Returns the core of an app. The code must have been checked without errors. */
  public static CoreProgram app(Code code) {
    return new Elaborator(code).program(0);
  }

  /**
   * Returns the core of a console expression, without the declarations that the app has run
   * already.
   *
   * @param extended the app's code, checked again with the expression at its end
   */
  public static CoreProgram evaluation(Code app, Code extended) {
    return new Elaborator(extended).program(app.declarations().size());
  }

  private CoreProgram program(int skippedDeclarations) {
    List<CoreStatement> declarations =
        code.declarations().stream()
            .skip(skippedDeclarations)
            .map(expressions.statements::elaborate)
            .toList();
    List<EntryPoint> entryPoints = new ArrayList<>();
    if (code.main() != null) {
      entryPoints.add(new EntryPoint.Main(expressions.elaborate(code.main()), code.main().span()));
    }
    code.handlers().forEach(handler -> entryPoints.add(handler(handler)));
    if (code.evaluation() != null) {
      entryPoints.add(
          new EntryPoint.Evaluation(
              expressions.elaborate(code.evaluation()), code.evaluation().span()));
    }
    return new CoreProgram(
        declarations, List.copyOf(entryPoints), code.externs(), code.events(), code.emitted());
  }

  private EntryPoint handler(TopLevelItem.Handler handler) {
    Expr body = handler.guardedBody().body();
    if (handler.trigger() instanceof HandlerTrigger.Timer timer) {
      return new EntryPoint.OnTick(timer.schedule(), expressions.elaborate(body), handler.header());
    } else if (handler.trigger() instanceof HandlerTrigger.OnEvent onEvent) {
      HandlerTrigger.Window window = onEvent.window();
      return new EntryPoint.OnEvent(
          onEvent.event().text(),
          window == null
              ? null
              : new EntryPoint.Window(window.count(), window.age(), HandlerTrigger.MAX_WINDOW),
          expressions.patterns.elaborate(onEvent.pattern()),
          expressions.elaborate(body),
          handler.header());
    }
    return new EntryPoint.OnAnswer(expressions.guarded(handler.guardedBody()), handler.header());
  }
}
