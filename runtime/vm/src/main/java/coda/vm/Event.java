package coda.vm;

/**
 * An event that an app has emitted.
 *
 * @param json an object with the declared fields, in the order of their labels
 */
public record Event(String name, String json) {}
