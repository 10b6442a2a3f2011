package coda.lang.core;

import coda.context.Span;

/**
 * The identity of a variable. A program binds each binder in one place, so a pass can key its
 * environment by binders and need not think about shadowing.
 *
 * <p>Binders are values. Elaborating a file twice gives equal binders for its top-level names,
 * which is how a console expression refers to those of the running app.
 *
 * @param name for people to read; it need not be unique
 * @param span where the variable is bound
 * @param serial 0 for a variable of the checked program, and positive for one that elaboration adds
 */
public record Binder(String name, Span span, int serial) {}
