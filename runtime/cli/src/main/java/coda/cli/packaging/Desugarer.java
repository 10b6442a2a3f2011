package coda.cli.packaging;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * Rewrites the command's jars so that their lambdas and records need no {@code invokedynamic}, as
 * Android's D8 does. The JVM links each such instruction on its first use, by running and
 * generating code that a class archive cannot hold. Plain classes and methods it can hold.
 */
public final class Desugarer {
  private static final String CLASS = ".class";

  private Desugarer() {}

  /** Rewrites the named jars in place. The build runs it. */
  public static void main(String[] jars) throws IOException {
    for (String jar : jars) {
      write(desugar(read(Path.of(jar))), Path.of(jar));
    }
  }

  /** Takes and returns the files of a jar, by name. */
  static Map<String, byte[]> desugar(Map<String, byte[]> files) {
    Map<String, byte[]> result = new LinkedHashMap<>(files);
    LambdaClasses lambdas = new LambdaClasses();
    files.forEach(
        (name, bytes) -> {
          if (name.endsWith(CLASS)) {
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            new ClassReader(bytes).accept(new RecordMethods(lambdas.replacingIn(writer)), 0);
            result.put(name, writer.toByteArray());
          }
        });
    lambdas.classes().forEach((name, bytes) -> result.put(name + CLASS, bytes));
    lambdas
        .nests()
        .forEach(
            (host, members) ->
                result.computeIfPresent(host + CLASS, (name, bytes) -> admit(members, bytes)));
    return result;
  }

  /** Adds classes to a nest, so that they may call its private methods. */
  private static byte[] admit(List<String> members, byte[] host) {
    ClassReader reader = new ClassReader(host);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public void visitEnd() {
            members.forEach(writer::visitNestMember);
          }
        },
        0);
    return writer.toByteArray();
  }

  private static Map<String, byte[]> read(Path jar) throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        files.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    return files;
  }

  private static void write(Map<String, byte[]> files, Path jar) throws IOException {
    Path draft = Path.of(jar + ".new");
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    }
    Files.move(draft, jar, StandardCopyOption.ATOMIC_MOVE);
  }
}
