package coda.cli.commands;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Opcodes;

/**
 * A field of a command that picocli's {@code @Option} or {@code @Parameters} marks. The annotation
 * is read from the class file, because reflection would generate a proxy class for it.
 *
 * @param owner the command, or the mixin, that has the field
 * @param names those of an option; a positional parameter has none
 * @param settings the annotation's other elements, apart from those that only help shows
 */
record ArgumentField(Object owner, Field field, List<String> names, Map<String, Object> settings) {
  private static final String PICOCLI = "Lpicocli/CommandLine$";

  /** Returns the fields of a command, with those of its superclasses and its mixins. */
  static List<ArgumentField> allOf(Object command) {
    List<ArgumentField> fields = new ArrayList<>();
    for (Class<?> type = command.getClass();
        type != Object.class;
        type = requireNonNull(type.getSuperclass())) {
      String file = type.getName().replace('.', '/') + ".class";
      try (InputStream in = requireNonNull(type.getModule().getResourceAsStream(file))) {
        new ClassReader(in).accept(new Finder(command, type, fields), ClassReader.SKIP_CODE);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return fields;
  }

  void set(Object value) {
    try {
      field.set(owner, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class Finder extends ClassVisitor {
    private final Object owner;
    private final Class<?> type;
    private final List<ArgumentField> found;

    Finder(Object owner, Class<?> type, List<ArgumentField> found) {
      super(Opcodes.ASM9);
      this.owner = owner;
      this.type = type;
      this.found = found;
    }

    @Override
    public FieldVisitor visitField(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        @Nullable Object value) {
      return new FieldVisitor(api) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          try {
            return annotation.startsWith(PICOCLI)
                ? add(type.getDeclaredField(name), annotation)
                : null;
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
          }
        }
      };
    }

    private @Nullable AnnotationVisitor add(Field field, String annotation)
        throws IllegalAccessException {
      field.setAccessible(true);
      switch (annotation) {
        case PICOCLI + "Option;", PICOCLI + "Parameters;" -> {
          ArgumentField argument =
              new ArgumentField(owner, field, new ArrayList<>(), new HashMap<>());
          found.add(argument);
          return new ElementReader(argument, "");
        }
        case PICOCLI + "Mixin;" -> found.addAll(allOf(requireNonNull(field.get(owner))));
        case PICOCLI + "Spec;" -> {}
        default ->
            throw new IllegalStateException(field + " has the unknown annotation " + annotation);
      }
      return null;
    }
  }

  /** Reads an annotation's elements or, given its name, the items of one that is an array. */
  private static final class ElementReader extends AnnotationVisitor {
    private final ArgumentField argument;
    private final String array;

    ElementReader(ArgumentField argument, String array) {
      super(Opcodes.ASM9);
      this.argument = argument;
      this.array = array;
    }

    @Override
    public void visit(@Nullable String name, Object value) {
      String element = name == null ? array : name;
      switch (element) {
        case "names" -> argument.names.add((String) value);
        case "description", "paramLabel" -> {}
        default -> argument.settings.put(element, value);
      }
    }

    @Override
    public AnnotationVisitor visitArray(String name) {
      return new ElementReader(argument, name);
    }
  }
}
