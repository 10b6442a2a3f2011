package coda.lang.history;

/** A {@code ~name}, numbered within its app. */
public record Parameter(String name, int number) {
  @Override
  public String toString() {
    return "~" + name;
  }
}
