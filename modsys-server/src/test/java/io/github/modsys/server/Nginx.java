package io.github.modsys.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * nginx on loopback, with the configuration in docs/plant/service.md and a certificate of its own.
 */
final class Nginx implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final Path folder;
  private final int port;
  private final Process process;

  Nginx(Path folder, int serverPort) throws IOException, InterruptedException {
    this.folder = folder;
    try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    String documented =
        Files.readString(Path.of("../docs/plant/service.md")).split("```nginx")[1].split("```")[0];
    assertThat(documented).contains("listen 443 ", "127.0.0.1:8080");
    Files.writeString(
        folder.resolve("nginx.conf"),
        """
        daemon off; master_process off; pid nginx.pid; error_log stderr;
        events {}
        http {
          access_log off;
          client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
          %s
        }
        """
            .formatted(
                documented
                    .replace("listen 443 ", "listen 127.0.0.1:" + port + " ")
                    .replace("127.0.0.1:8080", "127.0.0.1:" + serverPort)
                    .replace("/etc/modsys/", "")));
    String sign = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=";
    assertThat(start("openssl", sign + Browser.HOST).waitFor()).isZero();
    process = start("nginx", "-e stderr -p . -c nginx.conf");
    Client.eventually(
        () ->
            assertThatCode(() -> new Socket(LOOPBACK, port).close())
                .as(Files.readString(folder.resolve("nginx.log")))
                .doesNotThrowAnyException());
  }

  int port() {
    return port;
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }

  private Process start(String program, String arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(arguments.split(" "));
    builder.command().add(0, Browser.onPath(program).toString());
    return builder
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve(program + ".log").toFile())
        .start();
  }
}
