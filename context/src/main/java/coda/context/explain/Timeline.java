package coda.context.explain;

import coda.context.engine.Database;
import coda.context.syntax.Atom;

/** Says how the atom of a literal over time has fared, for an explanation. */
public interface Timeline {

  /**
   * Returns a remark such as "has held for 3m; 2m left".
   *
   * @param owner the database that has the rules of the literal
   */
  String remarkOn(Database owner, Atom hidden);
}
