package coda.vm.values;

import coda.lang.code.Symbol;

/** One event: its declaration, and a record with exactly the declared fields. */
public record EventValue(Symbol.Event event, RecordValue record) {}
