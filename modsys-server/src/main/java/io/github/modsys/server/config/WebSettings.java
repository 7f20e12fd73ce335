package io.github.modsys.server.config;

import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Where the HTTP server listens, and which requests it accepts.
 *
 * @param hosts further names by which browsers reach it, in lower case
 */
public record WebSettings(
    InetAddress listen, int port, Optional<String> token, List<String> hosts) {
  public static final WebSettings DEFAULT =
      new WebSettings(address("127.0.0.1"), 8080, Optional.empty(), List.of());

  private static final int MIN_TOKEN_LENGTH = 16;

  public WebSettings withListen(String text) {
    return new WebSettings(address(text), port, token, hosts);
  }

  public WebSettings withPort(int number) {
    return new WebSettings(listen, checkPort("web", number), token, hosts);
  }

  static int checkPort(String whose, int number) {
    if (number < 0 || number > 65_535) {
      throw new IllegalArgumentException(
          "the %s port must be from 0 (any free one) to 65535, not %s".formatted(whose, number));
    }
    return number;
  }

  public WebSettings withToken(String text) {
    if (!text.matches("[!-~]{" + MIN_TOKEN_LENGTH + ",256}")) {
      throw new IllegalArgumentException(
          "the token must be %s to 256 ASCII characters with no space; `openssl rand -hex 16` makes one"
              .formatted(MIN_TOKEN_LENGTH));
    }
    return new WebSettings(listen, port, Optional.of(text), hosts);
  }

  public WebSettings withHosts(List<String> names) {
    for (String name : names) {
      if (!name.matches("[\\w.-]+")) {
        throw new IllegalArgumentException(
            "\"" + name + "\" is not a host name such as \"panel.example.com\", with no port");
      }
    }
    return new WebSettings(
        listen, port, token, names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList());
  }

  public WebSettings requireTokenBeyondLoopback() {
    if (!listen.isLoopbackAddress() && token.isEmpty()) {
      throw new IllegalArgumentException(
          "listening on %s lets other computers in, so it needs a token: set token_file under [web]"
              .formatted(listen.getHostAddress()));
    }
    return this;
  }

  /** Reads an IP address, with or without brackets, and never asks the DNS. */
  public static Optional<InetAddress> literal(String text) {
    String octet = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    String bare = text.equalsIgnoreCase("localhost") ? "127.0.0.1" : text.replaceAll("^\\[|]$", "");
    if (!bare.contains(":") && !bare.matches(octet + "(\\." + octet + "){3}")) {
      return Optional.empty();
    }
    try {
      return Optional.of(InetAddress.getAllByName(bare.contains(":") ? "[" + bare + "]" : bare)[0]);
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }

  static InetAddress address(String text) {
    return literal(text.strip())
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the address to listen on must be an IP address such as 127.0.0.1 or 0.0.0.0, with no port, not \"%s\""
                        .formatted(text)));
  }

  /** Returns the address at which this computer reaches the server. */
  public URI url() {
    String host = listen.isAnyLocalAddress() ? "127.0.0.1" : listen.getHostAddress();
    return URI.create(
        "http://%s:%s/".formatted(host.contains(":") ? "[" + host + "]" : host, port));
  }

  @Override
  public String toString() {
    return listen.getHostAddress() + " port " + port;
  }
}
