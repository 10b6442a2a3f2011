package coda.host.history;

import coda.context.Span;
import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.time.Memory;
import coda.host.history.Trail.Toggle;
import coda.host.store.HistoryTable;
import coda.host.store.Store;
import coda.support.Prose;
import coda.vm.exec.Stimulus;
import coda.vm.json.JsonValue;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.HostRuntime;
import coda.vm.runtime.OutputChange;
import coda.vm.values.EventValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a runtime does into entries, and links each to its causes. Only the loop's thread may
 * call this.
 */
public final class HistoryRecorder {
  private static final String HOST = "";
  private static final int MAX_TEXT = 300;
  private static final int MAX_MENTIONS = 16;

  /** A short, plain string that is the value of a field in JSON, such as the name of a device. */
  private static final Pattern STRING_VALUE = Pattern.compile("\"\\s*:\\s*\"([^\"\\\\]{1,100})\"");

  private final HostRuntime runtime;
  private final HistoryTable table;
  private final HistoryReader reader;

  /** The benchmark sets this property, to measure what the history costs. */
  private final boolean isOn = !Boolean.getBoolean("coda.history.off");

  private final CommandAnswers answers = new CommandAnswers();
  private final Trail trail = new Trail();
  private final Rewinder rewinder = new Rewinder(trail);
  private final RunningTimes times;
  private final Doubts doubts;
  private final Map<Database, String> owners = new HashMap<>();

  /** The entry of each output that holds, or that has gone since the last commit. */
  private final Map<Fact, Draft> outputs = new HashMap<>();

  private final List<Fact> goneOutputs = new ArrayList<>();
  private EntrySource source = EntrySource.RESTART;

  // The present step

  /** The entries to write. Other drafts are written only if one of these names them. */
  private final List<Draft> entries = new ArrayList<>();

  private final Map<String, AppStory> stories = new LinkedHashMap<>();

  /** The last coming or going of each output, which counts only if it lasts until the rest. */
  private final Map<Fact, Draft> publications = new HashMap<>();

  /** The entries of the outputs that an app is handing over just now. */
  private final Map<Fact, Draft> handedOver = new HashMap<>();

  /** The last batch of changes that came from outside or with time. */
  private List<Draft> lastBatch = List.of();

  /** The undeployments and replacements, after which a suspended rival may resume. */
  private final List<Draft> departures = new ArrayList<>();

  private final Map<String, Doubts.Doubt> suspensions = new HashMap<>();

  /** The host's start, for each app that has waited for its verdict since then. */
  private final Map<String, Draft> waitingSince = new HashMap<>();

  private @Nullable Draft event;
  private @Nullable Draft restart;

  /** During a restart, the outputs that held before it, with an app that published each. */
  private final Map<Fact, String> restored = new HashMap<>();

  /** Begins with the host's start, whose step restores the stored facts. */
  public HistoryRecorder(HostRuntime runtime, Store store) {
    this.runtime = runtime;
    this.table = store.history();
    this.reader =
        new HistoryReader(table, runtime.clock()::instant, runtime.context().database(), owners);

    this.doubts = new Doubts(store);
    this.times = new RunningTimes(this::lastChange);
    this.restart = keep(draft(EntryKind.RESTART, HOST, "").from(source).saying("the host started"));
    observe(HOST, runtime.context().database(), runtime.memory());
  }

  public HistoryReader reader() {
    return reader;
  }

  private List<Draft> lastChange(FactPattern pattern, boolean holds) {
    return reader
        .lastChange(pattern, holds, null, Long.MAX_VALUE)
        .map(entry -> List.of(Draft.stored(entry.id())))
        .orElse(List.of());
  }

  private void observe(String owner, Database database, Memory memory) {
    owners.put(database, owner);
    if (isOn) {
      database.observe(
          fact -> {
            if (!rewinder.isRewinding()) {
              trail.toggled(database, fact);
            }
          });
      memory.observe((atom, row, holds) -> times.began(owner, database, atom, row, holds));
    }
  }

  private long now() {
    return runtime.clock().instant().toEpochMilli();
  }

  private Draft draft(EntryKind kind, String app, String topic) {
    return new Draft(kind, app, topic, now());
  }

  private Draft keep(Draft entry) {
    entries.add(entry);
    return entry;
  }

  private String nameOf(AppInstance app) {
    return owners.getOrDefault(app.database(), HOST);
  }

  private AppStory story(String app) {
    return stories.computeIfAbsent(app, name -> new AppStory());
  }

  /** Gives an entry of an app its causes or, with none, leaves it to the app's news. */
  private Draft caused(Draft entry, List<Draft> causes) {
    if (causes.isEmpty()) {
      story(entry.app).orphans.add(entry);
    }
    return entry.causedBy(causes);
  }

  // Facts

  /** Says where the changes and events from now on come from. */
  public void comingFrom(EntrySource origin) {
    source = origin;
  }

  /** Makes links of the facts that have changed since the last call. It follows each change. */
  public void catchUp() {
    List<Toggle> toggles = trail.takeLoose();
    if (!toggles.isEmpty()) {
      List<Toggle> stated = new ArrayList<>();
      List<Toggle> remembered = new ArrayList<>(0);
      List<Draft> batch = new ArrayList<>();
      for (Toggle toggle : toggles) {
        if (toggle.fact().predicate().isHidden()) {
          remembered.add(toggle);
        } else if (ownerOf(toggle).equals(HOST)
            && runtime.context().outputs().contains(toggle.fact().predicate())) {
          linkOutput(toggle);
        } else {
          stated.add(toggle);
        }
      }
      ChangeGroups.of(stated).forEach(group -> linkChange(group, batch));
      remembered.forEach(toggle -> linkMemory(toggle, batch));
      lastBatch = batch.isEmpty() ? lastBatch : batch;
      handedOver.clear();
    }
    times.explain(rewinder);
  }

  private String ownerOf(Toggle toggle) {
    return owners.getOrDefault(toggle.database(), HOST);
  }

  private void linkChange(List<Toggle> group, List<Draft> batch) {
    String app = ownerOf(group.get(0));
    if (restart != null && app.equals(HOST)) {
      return; // The stored facts are no change.
    }
    Draft change = draft(EntryKind.CHANGE, app, group.get(0).fact().predicate().name());
    group.forEach(toggle -> change.changing(toggle.fact(), ChangeGroups.holds(toggle)));
    trail.add(group, change);
    AppStory story = stories.get(app);
    if (ClockPredicate.includes(group.get(0).fact().predicate())) {
      batch.add(change.from(EntrySource.TIMER));
    } else if (story != null && story.isInHandler && story.lastRun != null) {
      keep(change.from(EntrySource.APP).causedBy(List.of(story.lastRun)));
    } else if (story != null && story.isStarting) {
      keep(caused(change.from(restart != null ? EntrySource.RESTART : EntrySource.APP), List.of()));
    } else {
      if (source == EntrySource.DEVICE) {
        group.forEach(toggle -> change.causedBy(answers.take(toggle.fact())));
      }
      batch.add(keep(change.from(source)));
    }
  }

  private void linkMemory(Toggle toggle, List<Draft> batch) {
    Optional<Draft> ranOut =
        restart != null
            ? Optional.empty()
            : times.ranOut(ownerOf(toggle), toggle.fact(), ChangeGroups.holds(toggle), now());
    trail.add(List.of(toggle), ranOut.orElse(null));
    ranOut.ifPresent(batch::add);
  }

  /** The change of the host's facts that has just been made may have put apps in doubt. */
  public void reverified(AppInstance app) {
    catchUp();
    story(nameOf(app)).isShaken = true;
    List<Draft> causes = departures.isEmpty() ? Doubts.narrowed(lastBatch, app) : departures;
    if (!causes.isEmpty()) {
      doubts.raise(nameOf(app), causes);
    }
  }

  // Outputs

  /** Finds the causes of the outputs that an app is about to hand over. */
  public void publishing(AppInstance app, Map<Fact, Boolean> changes) {
    catchUp();
    Map<Fact, Rewinder.Turn> turns = new LinkedHashMap<>();
    changes.forEach(
        (output, holds) ->
            turns.put(
                output, new Rewinder.Turn(Goal.of(Atom.of(output, RunningTimes.NOWHERE)), holds)));
    rewinder.explain(app.database(), List.copyOf(turns.values()), !story(nameOf(app)).isShaken);
    handedOver.clear();
    turns.forEach(
        (output, turn) ->
            handedOver.put(
                output, caused(outputEntry(nameOf(app), output, turn.holds), turn.causes)));
  }

  private Draft outputEntry(String app, Fact output, boolean holds) {
    return draft(EntryKind.OUTPUT, app, output.predicate().name()).changing(output, holds);
  }

  /** An output that no app's rules have changed is withdrawn, or restored, for the app's sake. */
  private void linkOutput(Toggle toggle) {
    Fact output = toggle.fact();
    boolean holds = ChangeGroups.holds(toggle);
    Draft entry = handedOver.get(output);
    if (entry == null || entry.body.told().isEmpty() == holds) {
      Draft last = publications.getOrDefault(output, outputs.get(output));
      String app =
          holds
              ? runtime.publications().namesOfPublishers(output).get(0)
              : last == null ? HOST : last.app;
      entry = caused(outputEntry(app, output, holds), List.of());
    }
    publications.put(output, entry);
    trail.add(List.of(toggle), restored.containsKey(output) && holds ? outputs.get(output) : entry);
  }

  /** Takes the net changes of the outputs, at a rest. */
  public void outputsChanged(List<OutputChange> changes) {
    catchUp();
    for (OutputChange change : changes) {
      Fact output = change.output();
      Draft entry = publications.remove(output);
      Draft last = outputs.get(output);
      if (restored.remove(output) != null && last != null) {
        continue;
      }
      if (change.flips() && entry != null) {
        // Its first publisher may have left it to another.
        boolean isLastOwner = change.holds() || change.before().contains(entry.app);
        noteOutput(
            output,
            isLastOwner
                ? entry
                : caused(outputEntry(change.before().get(0), output, false), List.of()));
      }
    }
  }

  private void noteOutput(Fact output, Draft entry) {
    outputs.put(output, keep(entry));
    if (entry.body.told().isEmpty()) {
      goneOutputs.add(output);
    }
  }

  /** Returns what names the entry of an output that has changed in the last commit, or holds. */
  public Optional<OutputEntry> entryOf(Fact output) {
    return Optional.ofNullable(outputs.get(output))
        .map(
            entry ->
                new OutputEntry(entry.id(), entry.app, output, entry.body.retracted().isEmpty()));
  }

  /** The entry in which an app's output came or went. */
  public record OutputEntry(long id, String app, Fact output, boolean holds) {}

  /** Follows each commit, once the drivers have had its outputs. */
  public void afterCommit() {
    for (Fact output : goneOutputs) {
      if (!runtime.context().database().isStated(output)) {
        outputs.remove(output);
      }
    }
    goneOutputs.clear();
  }

  public void commanded(
      String device, String property, Constant value, @Nullable OutputEntry cause) {
    Draft command =
        draft(EntryKind.COMMAND, cause == null ? HOST : cause.app, device)
            .saying("set " + property + " of " + device + " to " + value)
            .with("device", device)
            .with("property", property)
            .with("value", value.unquoted())
            .mentioning(EntryBody.named(device));
    answers.sent(device, property, value, command);
    keep(
        cause == null
            ? command
            : command.mentioning(cause.output).causedBy(List.of(Draft.stored(cause.id))));
  }

  /** Says that a fact is about to come or go, as a device's answer to a command. */
  public void answered(
      String device, String property, Constant commanded, Fact reading, boolean holds) {
    if (runtime.context().database().isStated(reading) != holds) {
      answers.expect(device, property, commanded, reading);
    }
  }

  // Events and handlers

  /**
   * Records an event from outside while some work delivers it, unless that throws.
   *
   * @param waitedFor the app for which it was stored until now, or empty
   */
  public <T> T receiving(String name, JsonValue object, String waitedFor, Supplier<T> delivery) {
    Draft arrival = eventEntry(waitedFor, name, object.span().text());
    event =
        waitedFor.isEmpty()
            ? arrival.from(source)
            : arrival.saying(arrival.body.text() + ", which had waited");
    int place = entries.size();
    try {
      T result = delivery.get();
      entries.add(place, arrival);
      return result;
    } finally {
      event = null;
    }
  }

  private Draft eventEntry(String app, String name, String json) {
    Draft entry =
        draft(EntryKind.EVENT, app, name)
            .saying(
                name + " " + Prose.shortened(json, MAX_TEXT).strip().replaceAll("\\s*\n\\s*", " "))
            .with("event", name)
            .mentioning(EntryBody.named(name));
    STRING_VALUE
        .matcher(json)
        .results()
        .limit(MAX_MENTIONS)
        .forEach(value -> entry.mentioning(EntryBody.named(value.group(1))));
    return entry;
  }

  public void emitted(AppInstance app, EventValue value, String json) {
    AppStory story = story(nameOf(app));
    Draft entry = eventEntry(nameOf(app), value.event().name(), json).from(EntrySource.APP);
    story.emitted.put(
        value.record(),
        keep(caused(entry, story.lastRun == null ? List.of() : List.of(story.lastRun))));
  }

  public void handlerStarted(AppInstance app, Span place, Stimulus stimulus) {
    catchUp();
    AppStory story = story(nameOf(app));
    String at = place.toString();
    Draft run = keep(draft(EntryKind.HANDLER, nameOf(app), at).with("place", at));
    if (stimulus instanceof Stimulus.NewAnswer answer) {
      Goal goal = answer.instance();
      Rewinder.Turn turn = new Rewinder.Turn(goal, true);
      rewinder.explain(app.database(), List.of(turn), !story.isShaken);
      caused(run.saying("on " + Prose.shortened(goal.toString(), MAX_TEXT)), turn.causes);
      goal.matches().stream()
          .map(Literal.Match::atom)
          .map(atom -> RunningTimes.mention(atom.written()))
          .distinct()
          .limit(MAX_MENTIONS)
          .forEach(run::mentioning);
    } else if (stimulus instanceof Stimulus.Arrival arrival) {
      Draft cause = story.emitted.getOrDefault(arrival.record(), event);
      run.saying("on " + arrival.event()).with("event", arrival.event());
      if (cause != null) {
        cause.body.mentioned().forEach(run.causedBy(List.of(cause))::mentioning);
      }
    } else {
      run.from(EntrySource.TIMER).saying("every " + ((Stimulus.DueTick) stimulus).schedule());
    }
    story.lastRun = run;
    story.isInHandler = true;
  }

  /** Notes a run-time error, if it ends a handler's run. */
  public void failed(AppInstance app, String reason) {
    AppStory story = story(nameOf(app));
    if (story.isInHandler && story.lastRun != null) {
      story.lastRun.with("reason", reason);
    }
  }

  public void handlerEnded(AppInstance app) {
    catchUp();
    story(nameOf(app)).isInHandler = false;
  }

  // Apps

  /** Follows an app that has been loaded, and has yet to start. */
  public void loaded(String name, AppInstance app) {
    observe(name, app.database(), app.memory());
  }

  /** An app is about to run its declarations and {@code main}. */
  public void starting(AppInstance app) {
    catchUp();
    story(nameOf(app)).isStarting = true;
    story(nameOf(app)).isShaken = true;
  }

  public void closing(AppInstance app) {
    catchUp();
    owners.remove(app.database());
  }

  /** Takes the outputs that an app had when the host last ran. */
  public void restoring(String app, Set<Fact> published) {
    published.forEach(output -> restored.put(output, app));
    if (outputs.isEmpty() && !published.isEmpty()) {
      reader
          .holdingOutputs()
          .forEach((output, row) -> outputs.put(output, Draft.stored(row.id(), row.app())));
    }
  }

  public void deployed(String app, boolean replaces) {
    catchUp();
    doubts.clear(app);
    Draft entry = news(EntryKind.DEPLOYMENT, app, replaces ? "was deployed again" : "was deployed");
    if (replaces) {
      departures.add(entry);
    }
  }

  public void undeployed(String app) {
    doubts.clear(app);
    departures.add(news(EntryKind.UNDEPLOYMENT, app, "was undeployed"));
  }

  public void switchedOff(String app) {
    doubts.clear(app);
    departures.add(news(EntryKind.STOP, app, "was stopped"));
  }

  private Draft news(EntryKind kind, String app, String what) {
    Draft entry = keep(draft(kind, app, "").saying(app + " " + what));
    story(app).news.add(entry);
    return entry;
  }

  /** Records a suspension, and returns what has caused it in words, if that is a change. */
  public Optional<String> suspended(String app, String reason) {
    Optional<Doubts.Doubt> doubt = doubts.about(app);
    List<Draft> causes = causesOfState(app);
    news(EntryKind.SUSPENSION, app, "was suspended").with("reason", reason).causedBy(causes);
    doubt.ifPresent(known -> suspensions.put(app, known));
    if (restart != null) {
      waitingSince.put(app, restart);
    }
    return doubt.map(Doubts.Doubt::text);
  }

  /** Says that an app runs, and whether it was suspended until now. */
  public void running(String app, boolean resumes) {
    if (resumes) {
      List<Draft> causes = causesOfState(app);
      news(EntryKind.RESUMPTION, app, "resumed").causedBy(causes);
    }
    waitingSince.remove(app);
    doubts.clear(app);
  }

  public void failedForGood(String app, String reason) {
    AppStory story = story(app);
    List<Draft> causes =
        story.lastRun != null
            ? List.of(story.lastRun)
            : story.news.isEmpty() ? origins() : List.copyOf(story.news);
    news(EntryKind.FAILURE, app, "failed").with("reason", reason).causedBy(causes);
    doubts.clear(app);
  }

  private List<Draft> causesOfState(String app) {
    return doubts
        .about(app)
        .map(Doubts.Doubt::causes)
        .or(() -> Optional.ofNullable(waitingSince.get(app)).map(List::of))
        .orElseGet(this::origins);
  }

  /** Returns what has set this step going. */
  private List<Draft> origins() {
    return restart != null ? List.of(restart) : departures.isEmpty() ? trail.origins() : departures;
  }

  /** Writes the entries of a step, which the next commit stores. */
  public void endStep() {
    catchUp();
    restored.forEach(
        (output, app) -> noteOutput(output, caused(outputEntry(app, output, false), List.of())));
    for (AppStory story : stories.values()) {
      for (Draft orphan : story.orphans) {
        orphan.causedBy(story.newsFor(orphan).map(List::of).orElseGet(this::origins));
      }
    }
    if (isOn) {
      entries.forEach(entry -> entry.writeTo(table));
      suspensions.forEach(doubts::store);
    }
    entries.clear();
    stories.clear();
    suspensions.clear();
    publications.clear();
    handedOver.clear();
    departures.clear();
    restored.clear();
    lastBatch = List.of();
    restart = null;
    trail.clear();
    rewinder.beginStep();
  }
}
