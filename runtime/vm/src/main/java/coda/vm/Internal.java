package coda.vm;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks a type that is public only so that Coda's other modules can use it. It may change in any
 * release.
 */
@Documented
@Target(ElementType.TYPE)
public @interface Internal {}
