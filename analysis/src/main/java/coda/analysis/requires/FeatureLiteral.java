package coda.analysis.requires;

/** That a host has a feature, or that it lacks it. */
record FeatureLiteral(Feature feature, boolean present) {
  @Override
  public String toString() {
    return feature.phrase(present);
  }
}
