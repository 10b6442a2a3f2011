package coda.analysis.bdd;

import coda.analysis.model.Activation;
import coda.analysis.model.BooleanProgram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * The contexts that an app can be in between two activations, and what each handler does to them.
 */
final class HandlerReachability {
  /** The contexts after the start, or those of now if that has committed. */
  final int first;

  /** The handlers that change something, from the lowest in the diagrams to the highest. */
  final List<Activation> movers;

  private final StateEncoding space;
  private final BddManager diagrams;
  private final BddMap<Activation> moves;

  /**
   * Composes each activation with the host.
   *
   * @param allowed the states that the host may be in
   * @param hostMoves whether it goes from any of them to any other, or stays in one for good
   */
  HandlerReachability(StateEncoding space, SummarySolver flow, int allowed, boolean hostMoves) {
    this.space = space;
    this.diagrams = space.diagrams;
    this.moves = new BddMap<>(diagrams);
    BooleanProgram model = space.model;
    BitSet moving = hostMoves ? model.variables.ofHost : new BitSet();
    space.doing("following the start");
    int started =
        diagrams.and(allowed, space.agreeing(model.variables.ofApp, model.variables.now()));
    if (model.start != null) {
      started =
          space.image(
              started, flow.summaryOf(model.start.procedure()), model.start.procedure().assigned);
    }
    this.first = diagrams.keep(space.free(started, moving));
    for (Activation handler : model.handlers) {
      if (!handler.procedure().assigned.isEmpty()) {
        moves.add(
            handler,
            space.free(diagrams.and(allowed, flow.summaryOf(handler.procedure())), moving));
        diagrams.tidy();
      }
    }
    this.movers =
        moves.keys().stream()
            .sorted(
                Comparator.comparingInt(
                    handler ->
                        -handler.procedure().assigned.stream()
                            .map(space::levelOf)
                            .min()
                            .orElseThrow()))
            .toList();
  }

  int after(int set, Activation handler) {
    return space.image(set, moves.get(handler), handler.procedure().assigned);
  }

  int before(int set, Activation handler) {
    return space.preimage(set, moves.get(handler), handler.procedure().assigned);
  }

  /**
   * Returns all the contexts, kept. Each handler starts from all that those before it have reached,
   * in sweeps up and down the diagram. Unlike the layers of a breadth-first search, such sets stay
   * regular.
   *
   * @param growth is shown each handler that adds something, with the set after it
   */
  int saturate(ObjIntConsumer<Activation> growth) {
    space.doing("finding the contexts that the handlers can reach");
    int reached = diagrams.keep(first);
    List<Activation> sweep = new ArrayList<>(movers);
    for (boolean grew = true; grew; Collections.reverse(sweep)) {
      grew = false;
      for (Activation handler : sweep) {
        int more = diagrams.keep(diagrams.or(reached, after(reached, handler)));
        diagrams.delRef(reached);
        if (more != reached) {
          grew = true;
          growth.accept(handler, more);
        }
        reached = more;
        diagrams.tidy();
      }
    }
    return reached;
  }
}
