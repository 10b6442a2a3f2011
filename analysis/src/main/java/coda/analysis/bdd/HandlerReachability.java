package coda.analysis.bdd;

import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Finds the contexts that an app can be in between two activations. */
final class HandlerReachability {
  /** The contexts after the start, or those of now if that has committed. */
  final int first;

  /** The handlers that change something, from the lowest in the BDDs to the highest. */
  final List<Activation> writers;

  private final StateEncoding encoding;
  private final BddManager bdds;
  private final BddMap<Activation> moves;

  /**
   * Composes each activation with the host.
   *
   * @param allowed the states that the host may be in
   * @param hostMoves whether it goes from any of them to any other, or stays in one for good while
   *     time passes
   */
  HandlerReachability(
      StateEncoding encoding, SummarySolver summaries, int allowed, boolean hostMoves) {
    this.encoding = encoding;
    this.bdds = encoding.bdds;
    this.moves = new BddMap<>(bdds);
    BooleanProgram program = encoding.program;
    BitSet moving = hostMoves ? program.variables.ofHost : program.movedByTime();
    encoding.startTask("following the start");
    int started =
        bdds.and(allowed, encoding.agreeing(program.variables.ofApp, program.variables.now()));
    if (program.start != null) {
      started =
          encoding.image(
              started,
              summaries.summaryOf(program.start.procedure()),
              program.start.procedure().assigned);
    }
    this.first = bdds.keep(encoding.free(started, moving));
    for (Activation handler : program.handlers) {
      if (!handler.procedure().assigned.isEmpty()) {
        moves.add(
            handler,
            encoding.free(bdds.and(allowed, summaries.summaryOf(handler.procedure())), moving));
        bdds.collectGarbage();
      }
    }
    this.writers =
        moves.keys().stream()
            .sorted(
                Comparator.comparingInt(
                    handler ->
                        -handler.procedure().assigned.stream()
                            .map(encoding::levelOf)
                            .min()
                            .orElseThrow()))
            .toList();
  }

  int after(int set, Activation handler) {
    return encoding.image(set, moves.get(handler), handler.procedure().assigned);
  }

  int before(int set, Activation handler) {
    return encoding.preimage(set, moves.get(handler), handler.procedure().assigned);
  }

  /**
   * Returns all the contexts, kept.
   *
   * <p>This is reachability by chaining: each handler's image is added before the next handler is
   * applied. That keeps the BDDs smaller than breadth-first search does.
   *
   * @param growth is shown each handler that adds something, with the set after it
   */
  int saturate(ObjIntConsumer<Activation> growth) {
    encoding.startTask("finding the contexts that the handlers can reach");
    int reached = bdds.keep(first);
    List<Activation> sweep = new ArrayList<>(writers);
    for (boolean grew = true; grew; Collections.reverse(sweep)) {
      grew = false;
      for (Activation handler : sweep) {
        int more = bdds.keep(bdds.or(reached, after(reached, handler)));
        bdds.delRef(reached);
        if (more != reached) {
          grew = true;
          growth.accept(handler, more);
        }
        reached = more;
        bdds.collectGarbage();
      }
    }
    return reached;
  }
}
