package coda.host.drive;

import coda.context.syntax.Constant;

/** What an output asks for: that a control have a value. */
public record Wish(Control control, Constant value) {}
