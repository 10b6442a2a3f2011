package coda.lang.syntax;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Clauses;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.OwnDeclaration;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.PredicateScope;
import coda.context.syntax.SpliceParser;
import coda.support.Prose;
import coda.support.text.Cursor;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Parses the declarations of a file. It recovers from a syntax error in panic mode: it skips to the
 * next line that starts a declaration, so that one run reports an error in each broken declaration.
 */
public final class FileParser {
  private static final List<String> DECLARATION_KEYWORDS =
      List.of(
          "let", "dlet", "type", "context", "import", "extern", "event", "letev", "on", "every",
          "advice");

  private final TokenStream tokens;
  private final ExprParser expressions;
  private final TypeParser types;
  private final DiagnosticCollector diagnostics;

  private FileParser(Source source, PredicateScope scope, DiagnosticCollector diagnostics) {
    this.tokens = new TokenStream(source, scope);
    this.expressions = new ExprParser(tokens);
    this.types = new TypeParser(tokens);
    this.diagnostics = diagnostics;
  }

  /**
   * Parses a file. Syntax errors go to the collector, and their declarations are left out of the
   * result. If it imports the library's {@code Clock}, the result also declares those of the
   * clock's predicates that it uses.
   *
   * @param module what qualifies the names of its private predicates
   * @param isLibrary tells whether an import is of the library's module, and not of a file
   * @param ofCalls the predicates to read as {@linkplain Predicate#ofCall those of a call}
   * @throws DiagnosticException if the collector has too many errors to go on
   */
  public static ParsedFile parse(
      Source source,
      String module,
      java.util.function.Predicate<TopLevelItem.Import> isLibrary,
      Set<Predicate> ofCalls,
      DiagnosticCollector diagnostics) {
    List<TopLevelItem> outline = outline(source);
    Clauses declared =
        Clauses.join(
            outline.stream()
                .filter(TopLevelItem.Context.class::isInstance)
                .map(item -> ((TopLevelItem.Context) item).clauses())
                .toList());
    PredicateScope scope =
        PredicateScope.of(module, privatePredicates(declared, module)).inCall(ofCalls);
    if (outline.stream()
        .noneMatch(
            item ->
                item instanceof TopLevelItem.Import named
                    && named.module().equals(ClockPredicate.MODULE)
                    && isLibrary.test(named))) {
      return new FileParser(source, scope, diagnostics).file();
    }
    Map<Predicate, PredicateDeclaration> used = new LinkedHashMap<>();
    PredicateScope withClock =
        scope.withClock(declaredNames(declared), use -> used.putIfAbsent(use.predicate(), use));
    ParsedFile file = new FileParser(source, withClock, diagnostics).file();
    Clauses clock = Clauses.empty();
    clock.declarations().addAll(used.values());
    List<TopLevelItem> items = new ArrayList<>(file.items());
    items.add(0, new TopLevelItem.Context(clock));
    return new ParsedFile(source, items, file.qualifiers(), file.adviceUsage());
  }

  /**
   * A declaration or an import decides what a name means in its whole file, even before it. So a
   * first pass collects them.
   */
  private static List<TopLevelItem> outline(Source source) {
    return source.text().contains("private") || source.text().contains(ClockPredicate.MODULE)
        ? new FileParser(source, PredicateScope.OPEN, new DiagnosticCollector()).file().items()
        : List.of();
  }

  private static Set<Predicate> privatePredicates(Clauses declared, String module) {
    return declared.own().stream()
        .filter(OwnDeclaration::isPrivate)
        .map(own -> own.declaration().predicate().unqualified().in(module))
        .collect(Collectors.toSet());
  }

  private static Set<Predicate> declaredNames(Clauses declared) {
    return Stream.of(
            declared.declarations().stream(),
            declared.given().stream(),
            declared.own().stream().map(OwnDeclaration::declaration))
        .flatMap(each -> each)
        .map(PredicateDeclaration::predicate)
        .collect(Collectors.toSet());
  }

  /**
   * Parses an expression that runs from an offset to a full stop, a {@code %} or the end. Throws
   * the first error.
   */
  public static ParsedFile expression(Source source, int offset, PredicateScope scope) {
    TokenStream tokens = new TokenStream(source, scope);
    tokens.qualifiers().clear();
    tokens.resumeAt(offset);
    ExprParser parser = new ExprParser(tokens);
    Expr body = parser.block();
    if (parser.advice.usage().present()) {
      throw Cursor.syntaxError(
          body.span(),
          "advice and pointcuts change how the app is compiled, so they cannot be added to one that runs",
          "put this in the app, and `reload`");
    }
    tokens.accept(".");
    if (tokens.kind() != CodaToken.Kind.END && !tokens.at("%")) {
      throw tokens.unexpected("the end of the line", "write one expression");
    }
    return new ParsedFile(
        source, List.of(new TopLevelItem.Evaluate(body)), tokens.qualifiers(), AdviceUsage.NONE);
  }

  private ParsedFile file() {
    List<TopLevelItem> items = new ArrayList<>();
    Span start = tokens.span();
    while (tokens.kind() != CodaToken.Kind.END) {
      start = atDeclaration() ? tokens.span() : start;
      try {
        items.add(item());
      } catch (DiagnosticException e) {
        diagnostics.addAll(e);
        skipToDeclaration(start, e.diagnostics().get(0).span());
      }
    }
    return new ParsedFile(tokens.source, items, tokens.qualifiers(), expressions.advice.usage());
  }

  private boolean atDeclaration() {
    return (tokens.kind() == CodaToken.Kind.SYMBOL && DECLARATION_KEYWORDS.contains(tokens.text()))
        || expressions.advice.atAdvice();
  }

  private TopLevelItem item() {
    int start = tokens.start();
    if (expressions.atBinding()) {
      return new TopLevelItem.Define(expressions.binding(), tokens.spanFrom(start));
    }
    if (tokens.at("on") || tokens.at("every")) {
      return new HandlerParser(tokens, expressions).handler();
    }
    if (tokens.accept("context")) {
      return context();
    }
    if (tokens.accept("type")) {
      List<TopLevelItem.TypeDefinition> definitions = new ArrayList<>();
      do {
        definitions.add(types.definition());
      } while (tokens.accept("and"));
      return new TopLevelItem.Types(definitions);
    }
    if (tokens.accept("event")) {
      String help = "write `event Reading = {room : string, celsius : float}`";
      Span place = tokens.span();
      Name name =
          new Name(null, tokens.expect(CodaToken.Kind.CONSTRUCTOR, "an event's name", help), place);
      tokens.expect("=", help);
      return new TopLevelItem.Event(name, types.record());
    }
    if (tokens.accept("import")) {
      String module =
          tokens.expect(
              CodaToken.Kind.CONSTRUCTOR, "a module", "write `import Power` for power.coda");
      return new TopLevelItem.Import(module, tokens.spanFrom(start));
    }
    if (tokens.accept("extern")) {
      String name = tokens.expect(CodaToken.Kind.NAME, "a name", "write `extern name : type`");
      tokens.expect(":", "write `extern name : type`");
      return new TopLevelItem.Extern(name, types.type(), tokens.spanFrom(start));
    }
    throw tokens.unexpected("a declaration", helpForStrayToken());
  }

  private String helpForStrayToken() {
    if (tokens.at("in")) {
      return "a declaration has no `in`; put what should run in `let main () = …`";
    }
    if (tokens.at("with") || tokens.at("without")) {
      return "end the step before it with `;`, or put an argument in brackets";
    }
    if (tokens.at("else")) {
      return "a branch ends at `;`, so put several steps in brackets: `then (a; b) else …`";
    }
    return tokens.at("and")
        ? "`and` joins the functions of a `let rec`; write `&&` for conditions"
        : "a declaration starts with " + Prose.list(DECLARATION_KEYWORDS, "or");
  }

  private TopLevelItem context() {
    Span opening = tokens.span();
    if (!tokens.at("{")) {
      throw tokens.unexpected("`{`", "write `context { … }`");
    }
    SpliceParser.Parsed<Clauses> block =
        ClauseParser.block(tokens.source, opening.end(), tokens.predicates, diagnostics);
    tokens.resumeAt(block.end());
    tokens.expectClosing("}", opening);
    return new TopLevelItem.Context(block.value());
  }

  /** Skips to a line that starts a declaration, and is indented no more than the broken one. */
  private void skipToDeclaration(Span broken, Span error) {
    String text = tokens.source.text();
    int from = Math.max(broken.start(), text.lastIndexOf('\n', error.start()));
    boolean inComment = text.startsWith("(*", error.start());
    for (int at = text.indexOf('\n', from);
        at >= 0 && !inComment;
        at = text.indexOf('\n', at + 1)) {
      int word = at + 1;
      while (word < text.length() && (text.charAt(word) == ' ' || text.charAt(word) == '\t')) {
        word++;
      }
      if (word - at <= broken.column()
          && word >= error.start()
          && Cursor.startsWord(new Cursor(tokens.source, word).peek())) {
        tokens.resumeAt(word);
        if (atDeclaration()) {
          return;
        }
      }
    }
    tokens.resumeAt(text.length());
  }
}
