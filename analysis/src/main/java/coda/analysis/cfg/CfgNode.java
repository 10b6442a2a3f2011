package coda.analysis.cfg;

import coda.lang.history.Case;
import coda.lang.history.Equation;
import coda.lang.history.History;
import java.util.ArrayList;
import java.util.List;

/** A place in the control-flow graph, and what happens next there. Equality is identity. */
public abstract sealed class CfgNode {
  /** The end of every procedure. */
  public static final CfgNode EXIT = new Exit();

  private CfgNode() {}

  private static final class Exit extends CfgNode {}

  /** Goes on at any one of some points. */
  public static final class Fork extends CfgNode {
    public final List<CfgNode> options = new ArrayList<>();
  }

  /** A point that does something and then goes on at the next. */
  public abstract static sealed class Action extends CfgNode {
    public final CfgNode next;

    private Action(CfgNode next) {
      this.next = next;
    }
  }

  /** Makes any one of some changes. */
  public static final class Update extends Action {
    public final History.Update history;

    Update(History.Update history, CfgNode next) {
      super(next);
      this.history = history;
    }
  }

  /** Runs a procedure. */
  public static final class Call extends Action {
    public final Equation<History> callee;

    Call(Equation<History> callee, CfgNode next) {
      super(next);
      this.callee = callee;
    }
  }

  /** Runs a procedure with one more case in force for a parameter. */
  public static final class Bind extends Action {
    public final History.Bind history;
    public final CfgNode body;

    Bind(History.Bind history, CfgNode body, CfgNode next) {
      super(next);
      this.history = history;
      this.body = body;
    }
  }

  /** Runs a procedure with a fact told or retracted, and puts that back. */
  public static final class Scoped extends Action {
    public final History.Scoped history;
    public final CfgNode body;

    Scoped(History.Scoped history, CfgNode body, CfgNode next) {
      super(next);
      this.history = history;
      this.body = body;
    }
  }

  /** Runs a case of a variation, or fails. */
  public static final class Dispatch extends Action {
    public final History.Dispatch history;

    Dispatch(History.Dispatch history, CfgNode next) {
      super(next);
      this.history = history;
    }
  }

  /** Runs a case of a parameter, or fails. */
  public static final class Use extends Action {
    public final History.Use history;

    Use(History.Use history, CfgNode next) {
      super(next);
      this.history = history;
    }
  }

  /** Goes to the first round if a goal holds, and to the next point if it does not. */
  public static final class Loop extends Action {
    public final Case each;
    public final CfgNode round;

    Loop(Case each, CfgNode round, CfgNode next) {
      super(next);
      this.each = each;
      this.round = round;
    }
  }

  /** Does nothing. The contexts that pass here are the pre-set or the post-set of a label. */
  public static final class Mark extends Action {
    Mark(CfgNode next) {
      super(next);
    }
  }
}
