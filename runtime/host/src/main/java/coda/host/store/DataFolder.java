package coda.host.store;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.text.SourceFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;

/** A host's folder, held by one process at a time: its database, its tokens and its lock. */
public final class DataFolder implements AutoCloseable {
  /** What a token allows, and where it is kept. */
  public enum Token {
    FULL("token", "CODA_TOKEN"),
    READ("read-token", "CODA_READ_TOKEN");

    final String file;
    final String variable;

    Token(String file, String variable) {
      this.file = file;
      this.variable = variable;
    }

    /** Returns the token from the environment or else from a folder, if either has it. */
    public Optional<String> find(Path folder, Map<String, String> environment) throws IOException {
      String given = environment.getOrDefault(variable, "").strip();
      Path path = folder.resolve(file);
      return Optional.of(
              !given.isEmpty() || !Files.exists(path)
                  ? given
                  : SourceFiles.decode(path.toString(), Files.readAllBytes(path)).text().strip())
          .filter(token -> !token.isEmpty());
    }
  }

  private static final int TOKEN_BYTES = 32;

  private final Path path;
  private final String name;

  /**
   * The lock file. It is empty until the database has been created, which tells a first start from
   * a lost database.
   */
  private final FileChannel lock;

  private DataFolder(Path path, String name, FileChannel lock) {
    this.path = path;
    this.name = name;
    this.lock = lock;
  }

  /**
   * Makes or opens a folder that messages will call {@code name}, or throws {@link
   * DiagnosticException}.
   */
  public static DataFolder open(Path path, String name) {
    try {
      Files.createDirectories(path, ownerOnly(path, "rwx------"));
      FileChannel lock =
          FileChannel.open(
              path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new OverlappingFileLockException();
      }
      return new DataFolder(path, name, lock);
    } catch (OverlappingFileLockException e) {
      throw refuse(
          name, "another host is using this folder", "stop it, or name another folder with --data");
    } catch (IOException e) {
      throw unusable(name, e);
    }
  }

  /** Returns permissions for a new file, where its file system has them. */
  public static FileAttribute<?>[] ownerOnly(Path path, String permissions) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }

  /** Opens the database, or throws {@link DiagnosticException}. */
  public Store store() {
    try {
      boolean first = lock.size() == 0;
      Store store = Store.open(path.resolve("coda.db"), Path.of(name, "coda.db").toString(), first);
      if (first) {
        lock.write(
            ByteBuffer.wrap(
                "This folder has a database, coda.db.\n".getBytes(StandardCharsets.UTF_8)));
        lock.force(true);
      }
      return store;
    } catch (IOException e) {
      throw unusable(name, e);
    }
  }

  /** Returns a token, which is made if there is none yet. */
  public String token(Token kind, Map<String, String> environment) {
    try {
      Optional<String> known = kind.find(path, environment);
      if (known.isPresent()) {
        return known.get();
      }
      byte[] random = new byte[TOKEN_BYTES];
      new SecureRandom().nextBytes(random);
      String token = HexFormat.of().formatHex(random);
      Path draft = Files.createTempFile(path, kind.file, ".new", ownerOnly(path, "rw-------"));
      Files.writeString(draft, token + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
      Files.move(draft, path.resolve(kind.file), StandardCopyOption.ATOMIC_MOVE);
      return token;
    } catch (IOException e) {
      throw unusable(name, e);
    }
  }

  private static DiagnosticException unusable(String name, IOException cause) {
    String reason =
        cause instanceof AccessDeniedException
            ? "permission is denied"
            : cause instanceof FileAlreadyExistsException
                ? "a file is in its place"
                : cause.getMessage();
    return refuse(
        name,
        "cannot use this folder: " + reason,
        "check that it is a folder that may be written to, on a disk with room");
  }

  static DiagnosticException refuse(String file, String message, String help) {
    return new DiagnosticException(
        Diagnostic.error("storage", Span.startOf(new Source(file, "")), message, help));
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
