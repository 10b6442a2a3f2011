package coda.vm.values;

import coda.lang.code.Symbol;

/** One event: its declaration, and a record with exactly the declared fields. */
public record Occurrence(Symbol.Event event, RecordValue record) {}
