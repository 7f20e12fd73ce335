package io.github.modsys.cli;

import io.github.modsys.cli.system.SystemHost;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes the libraries unpack their native code into a folder that only this user can write. By
 * default they use the shared temporary folder, and jSerialComm loads whatever it finds there.
 */
final class NativeCodeFolder {
  private static final List<String> USUAL_PLACES = List.of("java.io.tmpdir", "user.home");
  private static final List<String> SETTINGS = List.of("jna.tmpdir", "org.sqlite.tmpdir");

  private static final FileAttribute<?> OWNER_ONLY =
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));

  /** Nobody can create this folder. Loading no code is safer than loading another user's. */
  private static final String NOWHERE = "/dev/null/modsys";

  private static final String PREFIX = "modsys-";
  private static final String IN_USE = "in-use";

  /** Is locked while this process lives. The field keeps the garbage collector from closing it. */
  private static @Nullable FileChannel inUse;

  private NativeCodeFolder() {}

  /** Must be called before any other thread starts, since it changes properties for a moment. */
  static void use() {
    String folder = SystemHost.WINDOWS ? inProfile() : forThisProcess();
    SETTINGS.forEach(setting -> System.getProperties().putIfAbsent(setting, folder));

    // jSerialComm has no such setting. It reads the usual places once, as the serial link loads.
    Map<String, String> usual = new HashMap<>();
    USUAL_PLACES.forEach(place -> usual.put(place, System.setProperty(place, folder)));
    try {
      Class.forName("io.github.modsys.link.SerialLink");
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    } finally {
      usual.forEach(System::setProperty);
    }
  }

  /** Windows cannot delete code that is loaded, so there the folder is kept. */
  private static String inProfile() {
    String home = System.getProperty("user.home");
    File folder =
        new File(Objects.requireNonNullElse(System.getenv("LOCALAPPDATA"), home), "modsys");
    folder.mkdirs();
    return folder.getPath();
  }

  private static String forThisProcess() {
    for (String place : USUAL_PLACES) {
      try {
        // This fails if the name is taken. A random name would slow every command's start.
        Path folder = Path.of(System.getProperty(place), PREFIX + System.nanoTime());
        Files.createDirectory(folder, OWNER_ONLY);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder.toFile())));
        if (allowsCode(folder)) {
          markInUseAndDeleteAbandoned(folder);
          return folder.toString();
        }
      } catch (IOException | InvalidPathException e) {
        System.getLogger(NativeCodeFolder.class.getName())
            .log(System.Logger.Level.DEBUG, "No native code can go into " + place, e);
      }
    }
    return NOWHERE;
  }

  /** A killed process cannot delete its folder, but it loses its lock, so the next one can. */
  private static void markInUseAndDeleteAbandoned(Path own) {
    try (DirectoryStream<Path> siblings =
        Files.newDirectoryStream(own.toAbsolutePath().resolveSibling(""))) {
      // The file gets its name only once it is locked, so that no other process finds it unlocked.
      Path unnamed = own.resolve("starting");
      inUse = FileChannel.open(unnamed, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      inUse.lock();
      Files.move(unnamed, own.resolve(IN_USE));
      for (Path folder : siblings) {
        Path name = folder.getFileName();
        if (name.toString().startsWith(PREFIX) && !own.endsWith(name) && isAbandoned(folder, own)) {
          delete(folder.toFile());
        }
      }
    } catch (IOException | DirectoryIteratorException e) {
      System.getLogger(NativeCodeFolder.class.getName())
          .log(System.Logger.Level.DEBUG, "Abandoned native code was not deleted", e);
    }
  }

  private static boolean isAbandoned(Path folder, Path own) {
    try {
      if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
          || !Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(own))) {
        return false;
      }
      try (FileChannel mark = FileChannel.open(folder.resolve(IN_USE), StandardOpenOption.WRITE)) {
        return mark.tryLock() != null;
      }
    } catch (IOException notOneOfOurs) {
      return false;
    }
  }

  /** Tells whether the folder is not mounted noexec. */
  private static boolean allowsCode(Path folder) throws IOException {
    return Files.isExecutable(Files.createFile(folder.resolve("probe"), OWNER_ONLY));
  }

  private static void delete(File file) {
    if (!Files.isSymbolicLink(file.toPath())) {
      for (File inside : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
        delete(inside);
      }
    }
    file.delete();
  }
}
