package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.model.VerificationInput;
import coda.analysis.verify.PolicyVerifier;
import coda.analysis.verify.Verifier;
import coda.context.host.HostContext;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Finds the subjects of a cohort that cannot run beside the others. It judges the cohort, takes out
 * the subjects that have a part in a failure, and judges the rest again.
 */
final class ConflictSearch {
  /** The failures of some apps together, and the apps that they name. */
  private record Finding(List<Failure> failures, Map<String, AppSnapshot> names) {
    List<AppSnapshot> named() {
      return failures.stream()
          .flatMap(failure -> failure.apps().stream())
          .distinct()
          .map(name -> requireNonNull(names.get(name)))
          .toList();
    }

    /** Returns the failures that name an app or, if none does, all of them. */
    List<Failure> of(AppSnapshot app) {
      List<Failure> own =
          failures.stream()
              .filter(each -> each.apps().stream().map(names::get).anyMatch(app::equals))
              .toList();
      return own.isEmpty() ? failures : own;
    }
  }

  private final HostContext host;
  private final Verifier.Options options;
  private final Cohort cohort;

  ConflictSearch(Cohort cohort, HostContext host, Verifier.Options options) {
    this.cohort = cohort;
    this.host = host;
    this.options = options;
  }

  /** Returns the failures of each subject that must not run. Each app must be viable alone. */
  Map<AppSnapshot, List<Failure>> conflicts() {
    Map<AppSnapshot, List<Failure>> conflicts = new HashMap<>();
    List<AppSnapshot> group = new ArrayList<>(cohort.members());
    List<AppSnapshot> subjects = new ArrayList<>(cohort.subjects());
    while (group.size() > 1 && !subjects.isEmpty()) {
      Finding finding = minimise(group, judge(group));
      if (finding.failures.isEmpty()) {
        break;
      }
      List<AppSnapshot> named = finding.named();
      List<AppSnapshot> culprits = subjects.stream().filter(named::contains).toList();
      // A peer that waits for its own verdict will be judged beside the subjects then.
      if (culprits.isEmpty()
          && group.removeIf(
              app -> app.standing() == AppSnapshot.Standing.PENDING && named.contains(app))) {
        continue;
      }
      for (AppSnapshot culprit : culprits.isEmpty() ? List.copyOf(subjects) : culprits) {
        conflicts.put(culprit, finding.of(culprit));
        subjects.remove(culprit);
        group.remove(culprit);
      }
    }
    return conflicts;
  }

  /**
   * A run may name a bystander, which only happened to publish on the way. Since a conflict takes
   * two apps, each loaded one of more than two is left out in turn, and stays out if a conflict
   * remains.
   */
  private Finding minimise(List<AppSnapshot> group, Finding first) {
    Finding finding = first;
    List<AppSnapshot> kept = group;
    for (AppSnapshot app : first.named()) {
      boolean isNewcomer = app.standing() == AppSnapshot.Standing.NEWCOMER;
      if (!isNewcomer && finding.named().size() > 2 && finding.named().contains(app)) {
        List<AppSnapshot> fewer = kept.stream().filter(each -> !each.equals(app)).toList();
        Finding without = judge(fewer);
        if (!without.named().isEmpty()) {
          finding = without;
          kept = fewer;
        }
      }
    }
    return finding;
  }

  private Finding judge(List<AppSnapshot> group) {
    Map<String, AppSnapshot> names = new HashMap<>();
    Map<String, Integer> turns = new HashMap<>();
    NavigableMap<String, VerificationInput> inputs =
        new TreeMap<>(Comparator.comparing(name -> requireNonNull(turns.get(name))));
    Set<Predicate> outputs = new HashSet<>();
    for (AppSnapshot app : group) {
      // A Java program may load one app twice.
      String name = app.definition().name();
      for (int copy = 2; names.containsKey(name); copy++) {
        name = app.definition().name() + " (" + copy + ")";
      }
      names.put(name, app);
      turns.put(name, turns.size());
      inputs.put(name, app.inputOn(host));
      outputs.addAll(app.definition().context().outputs());
    }
    List<Failure> failures =
        PolicyVerifier.judge(inputs, PolicyVerifier.policiesOn(outputs, host), options);
    List<Failure> excused =
        cohort.subjects().stream().allMatch(AppSnapshot::wasAdmitted)
            ? IdleHostCheck.blameless(failures, host, options)
            : List.of();
    return new Finding(failures.stream().filter(each -> !excused.contains(each)).toList(), names);
  }
}
