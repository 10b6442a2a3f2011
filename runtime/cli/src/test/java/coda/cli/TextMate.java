package coda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** As much of TextMate's tokenizer as the grammars in {@code editor} use. */
final class TextMate {
  private final Map<String, JsonObject> grammars = new HashMap<>();
  private final Map<String, Pattern> patterns = new HashMap<>();

  /** A piece of a line, with its innermost scope. */
  record Token(String text, String scope) {}

  /** A rule, and the grammar whose repository it sees. */
  private record Rule(JsonObject json, JsonObject grammar) {}

  private record Open(Rule rule, String scope) {}

  TextMate() throws IOException {
    Path editor = Checkout.ROOT.resolve("editor");
    for (Object entry :
        new JsonObject(Files.readString(editor.resolve("package.json")))
            .getJsonObject("contributes")
            .getJsonArray("grammars")) {
      JsonObject grammar =
          new JsonObject(Files.readString(editor.resolve(((JsonObject) entry).getString("path"))));
      grammars.put(grammar.getString("scopeName"), grammar);
    }
  }

  /** Fails if the file ends inside a comment or a block. */
  List<Token> tokens(Path file) throws IOException {
    JsonObject grammar =
        grammars.get(file.toString().endsWith(".dl") ? "source.coda-datalog" : "source.coda");
    Deque<Open> open = new ArrayDeque<>(List.of(new Open(new Rule(grammar, grammar), "")));
    List<Token> tokens = new ArrayList<>();
    for (String line : Files.readAllLines(file)) {
      for (int at = 0; at >= 0; ) {
        at = step(line, at, open, tokens);
      }
    }
    assertThat(open).as("what is open at the end of %s", file).hasSize(1);
    return tokens.stream().filter(token -> !token.text.isBlank()).toList();
  }

  /** Applies the rule that matches first, and returns where it ends, or -1 if there is none. */
  private int step(String line, int at, Deque<Open> open, List<Token> tokens) {
    Open inside = open.element();
    Rule chosen = null;
    Matcher found = find(inside.rule.json.getString("end"), line, at);
    for (Rule rule : rulesOf(inside.rule).toList()) {
      Matcher next = find(rule.json.getString("match", rule.json.getString("begin")), line, at);
      if (next != null && (found == null || next.start() < found.start())) {
        chosen = rule;
        found = next;
      }
    }
    tokens.add(
        new Token(line.substring(at, found == null ? line.length() : found.start()), inside.scope));
    if (found == null) {
      return -1;
    }
    JsonObject rule = (chosen == null ? open.pop().rule : chosen).json;
    String scope = rule.getString("name", open.element().scope);
    JsonObject captures =
        rule.getJsonObject("captures", chosen == null ? null : rule.getJsonObject("beginCaptures"));
    if (captures == null) {
      tokens.add(new Token(found.group(), scope));
    } else {
      for (String group : captures.fieldNames()) {
        tokens.add(
            new Token(
                found.group(Integer.parseInt(group)),
                captures.getJsonObject(group).getString("name")));
      }
    }
    if (chosen != null && rule.containsKey("begin")) {
      open.push(new Open(chosen, rule.getString("contentName", scope)));
    }
    return found.end();
  }

  private Matcher find(String pattern, String line, int at) {
    if (pattern == null) {
      return null;
    }
    Matcher matcher =
        patterns
            .computeIfAbsent(
                pattern, text -> Pattern.compile(text, Pattern.UNICODE_CHARACTER_CLASS))
            .matcher(line);
    return matcher.find(at) ? matcher : null;
  }

  private Stream<Rule> rulesOf(Rule parent) {
    return parent.json.getJsonArray("patterns", new JsonArray()).stream()
        .map(each -> resolve((JsonObject) each, parent.grammar))
        .flatMap(
            rule ->
                rule.json.containsKey("match") || rule.json.containsKey("begin")
                    ? Stream.of(rule)
                    : rulesOf(rule));
  }

  private Rule resolve(JsonObject rule, JsonObject grammar) {
    String name = rule.getString("include");
    if (name == null) {
      return new Rule(rule, grammar);
    }
    return name.startsWith("#")
        ? new Rule(grammar.getJsonObject("repository").getJsonObject(name.substring(1)), grammar)
        : new Rule(grammars.get(name), grammars.get(name));
  }
}
