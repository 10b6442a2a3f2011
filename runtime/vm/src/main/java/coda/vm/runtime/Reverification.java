package coda.vm.runtime;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Verifies loaded apps again, after a change that their verdicts do not cover. Each is judged alone
 * first. Then those that were running are judged together, and last those that would resume, so
 * that an app which resumes never displaces one that runs.
 */
final class Reverification {
  private Reverification() {}

  static void of(Collection<AppInstance> inDoubt, HostRuntime host) {
    List<AppInstance> apps = inDoubt.stream().filter(AppInstance::canBeReverified).toList();
    Map<AppInstance, VerificationStatus> running = new LinkedHashMap<>();
    Map<AppInstance, VerificationStatus> resuming = new LinkedHashMap<>();
    for (AppInstance app : apps) {
      VerificationStatus alone = host.policy().reverify(app, host.verifier());
      if (alone.isViable() && !app.footprint.publishes().isEmpty()) {
        (app.entersProofs() ? running : resuming).put(app, alone);
      } else {
        app.takeVerdict(alone);
      }
    }
    judgeTogether(running, host);
    judgeTogether(resuming, host);
    apps.forEach(host.listener()::reverified);
  }

  private static void judgeTogether(
      Map<AppInstance, VerificationStatus> statuses, HostRuntime host) {
    List<AppSnapshot> subjects = statuses.keySet().stream().map(AppInstance::snapshot).toList();
    for (Cohort cohort : CohortSearch.of(subjects, host.apps(), host.context())) {
      host.policy()
          .conflicts(cohort, host.verifier())
          .forEach((app, status) -> statuses.put(app.origin().orElseThrow(), status));
    }
    statuses.forEach(AppInstance::takeVerdict);
  }
}
