package coda.lang;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.syntax.Clauses;
import coda.context.syntax.Goal;
import coda.lang.history.HistoryPrinter;
import coda.lang.modules.SourceFolder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A private predicate, against a shared one whose name no other file uses. */
class PrivatePredicateProperties {
  private static final List<String> MODULES = List.of("Oven", "Pantry", "Main");

  /** Each way to use a predicate, with {@code #} for its name and {@code @} for a constant. */
  private static final List<String> USES =
      List.of(
          "context { #(@). }",
          "context { seen(X) :- #(X). }",
          "context { :- #(@), not #(none). }",
          "every 1s -> tell #(@)",
          "every 1s -> retract #(_)",
          "every 1s -> let f = fact #(@) in tell $f",
          "every 1s -> adapt { | not #(@) -> tell busy | _ -> () }",
          "every 1s -> for #(?x) do tell seen($x) done",
          "on #(?x) -> retract #($x)");

  @Property(tries = 50, seed = "1")
  void aPrivatePredicateIsOneWithANameOfItsOwn(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, String> hidden = new HashMap<>();
    Map<String, String> renamed = new HashMap<>();
    for (String module : MODULES) {
      List<String> lines = new ArrayList<>(List.of("context { KIND #(string). }"));
      random
          .ints(4, 0, USES.size())
          .forEach(i -> lines.add(USES.get(i).replace("@", "c" + random.nextInt(3))));
      Collections.shuffle(lines, random);
      String text =
          (module.equals("Main") ? "import Oven import Pantry\n" : "") + String.join("\n", lines);
      boolean isPrivate = random.nextInt(3) > 0;
      hidden.put(
          module + ".coda",
          text.replace("KIND", isPrivate ? "private" : "own").replace("#", "left"));
      renamed.put(
          module + ".coda",
          text.replace("KIND", "own").replace("#", isPrivate ? "of" + module + "_left" : "left"));
    }
    assertThat(meaning(hidden).replaceAll("(\\w+)\\.left", "of$1_left"))
        .isEqualTo(meaning(renamed));
  }

  private static String meaning(Map<String, String> files) {
    SourceFolder folder = SourceFolder.of(files);
    CompiledApp app = Compiler.compile(folder.read("Main.coda", "Main.coda"), "Main.coda", folder);
    Clauses context = app.context().clauses();
    // A handler's header is printed as it is written, so its resolved goal is compared instead.
    String history = HistoryPrinter.print(app.history()).replaceAll("on \\w+", "on");
    List<Goal> triggers =
        app.history().handlers().stream().map(handler -> handler.trigger().goal()).toList();
    return List.of(history, triggers, context.facts(), context.rules(), context.constraints())
        .toString();
  }
}
