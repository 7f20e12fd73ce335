package io.github.modsys.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.PortName;
import io.github.modsys.cli.system.SystemHost;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * The file that a user sends to the project. It holds the versions, the findings and, last, the
 * recording, so that it also works as a {@code replay:} port. It leaves out the names of ports,
 * because they can reveal a user or a host.
 */
public final class CheckReport implements AutoCloseable {
  private static final String MARK = "modsys-check-report ";
  private static final String HEADER = MARK + 1;

  private final Path path;
  private final PortName port;
  private final Path scratch;
  private String recorded = "";

  /** Creates the file at once, so that a wrong path fails early. It replaces only a report. */
  public CheckReport(Path path, String port) throws IOException {
    this.path = path;
    this.port = PortName.parse(port);
    if (Files.isRegularFile(path) && Files.size(path) > 0 && !isReport(path)) {
      throw new IllegalArgumentException(
          path + " exists and is not a report, so it is left alone. Give --report another file.");
    }
    if (this.port.file().filter(Files::exists).isPresent()
        && Files.exists(path)
        && Files.isSameFile(path, this.port.file().get())) {
      throw new IllegalArgumentException("--report would replace the recording that is played");
    }
    put(HEADER + "\n");
    this.scratch = Files.createTempFile("modsys", ".rec");
  }

  /** Returns a temporary file into which a bus can record. */
  public Path scratchFile() {
    return scratch;
  }

  /** Makes this the report's recording, unless the bus could not begin it. */
  public void keepRecording(Path recording) throws IOException {
    String text =
        Files.isRegularFile(recording) ? new String(Files.readAllBytes(recording), UTF_8) : "";
    recorded = text.startsWith("modsys-recording ") ? text : "";
  }

  public void write(String findings) throws IOException {
    put(
        String.join(
            "\n",
            HEADER,
            SystemHost.version(),
            "Java " + Runtime.version() + ", " + System.getProperty("java.vendor"),
            System.getProperty("os.name") + " on " + System.getProperty("os.arch"),
            "Kind of port: " + port.kind(),
            "",
            anonymous(findings),
            recorded));
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(scratch);
  }

  /** Removes hosts, paths (such as a symbolic link's target) and the port's own name. */
  private String anonymous(String text) {
    String name = port.address().map(InetSocketAddress::getHostString).orElse(port.toString());
    String portless =
        text.replaceAll("://[^\\s/]*[^\\s/.,;)]", "://HOST")
            .replaceAll("(?i)(?<!\\w)" + Pattern.quote(name) + "(?!\\w)", "PORT");
    return withoutHome(portless)
        .replaceAll("(?<![\\w:/])(/|[A-Za-z]:[/\\\\]|\\\\\\\\)[^\\s)]*[^\\s.,;:)]", "PATH");
  }

  /** The pattern for paths stops at a space, but a home folder's name may contain one. */
  private static String withoutHome(String text) {
    Path folder = Path.of(System.getProperty("user.home")).getFileName();
    return folder == null
        ? text
        : text.replaceAll(
            "(?i)(?<=[/\\\\])" + Pattern.quote(folder.toString()) + "(?!\\w)", "HOME");
  }

  private void put(String text) throws IOException {
    try {
      Files.writeString(path, text);
    } catch (IOException e) {
      throw new IOException("The report " + path + " could not be written (" + e + ").", e);
    }
  }

  private static boolean isReport(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return Arrays.equals(in.readNBytes(MARK.length()), MARK.getBytes(UTF_8));
    }
  }
}
