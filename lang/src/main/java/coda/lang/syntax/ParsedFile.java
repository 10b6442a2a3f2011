package coda.lang.syntax;

import coda.context.Source;
import java.util.List;
import java.util.Set;

/**
 * The declarations of a file.
 *
 * @param qualifiers each {@code Module} of a {@code Module.name} in it
 */
public record ParsedFile(
    Source source, List<TopLevelItem> items, Set<String> qualifiers, AdviceUsage adviceUsage) {}
