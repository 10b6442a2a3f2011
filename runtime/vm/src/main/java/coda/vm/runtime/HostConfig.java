package coda.vm.runtime;

import static java.util.stream.Collectors.joining;

import coda.analysis.verify.Verifier;
import coda.context.calendar.Site;
import coda.context.host.HostFile;
import coda.vm.exec.ResourceQuota;
import coda.vm.interop.ExternRegistry;
import java.time.Instant;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * What a host is made of, and the limits that it sets.
 *
 * @param maxSteps about how many calls one activation may make
 * @param maxDerivedFacts how many facts the rules of the host and its apps may derive
 * @param start the wall time at which a virtual clock starts
 * @param appLimits what each app may spend, if the apps are to be isolated from each other
 */
public record HostConfig(
    List<HostFile> files,
    ExternRegistry externs,
    Verifier.Options verifierOptions,
    RandomGenerator random,
    long maxSteps,
    long maxDerivedFacts,
    Site site,
    Instant start,
    ResourceQuota.@Nullable Limits appLimits) {
  /** Returns the name by which verdicts call the host. */
  public String name() {
    return files.isEmpty()
        ? "the empty host"
        : files.stream().map(HostFile::name).collect(joining(","));
  }

  /** Returns the same host, with its apps isolated under some limits. */
  public HostConfig withAppLimits(ResourceQuota.Limits limits) {
    return new HostConfig(
        files, externs, verifierOptions, random, maxSteps, maxDerivedFacts, site, start, limits);
  }
}
