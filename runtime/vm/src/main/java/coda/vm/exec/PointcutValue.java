package coda.vm.exec;

import coda.context.Span;
import coda.lang.core.JoinPoint;
import java.util.HashSet;
import java.util.Set;

/** A pointcut, as a finite or cofinite set: the functions with some ids, or else all but those. */
public record PointcutValue(Set<Span> functions, boolean allBut) {
  public static final PointcutValue ANY = new PointcutValue(Set.of(), true);

  public boolean contains(JoinPoint function) {
    return functions.contains(function.id()) != allBut;
  }

  public PointcutValue except(PointcutValue removed) {
    Set<Span> result = new HashSet<>(allBut && removed.allBut ? removed.functions : functions);
    if (allBut && removed.allBut) {
      result.removeAll(functions);
    } else if (allBut) {
      result.addAll(removed.functions);
    } else {
      result.removeIf(function -> removed.functions.contains(function) != removed.allBut);
    }
    return new PointcutValue(result, allBut && !removed.allBut);
  }

  @Override
  public String toString() {
    return "<pointcut>";
  }
}
