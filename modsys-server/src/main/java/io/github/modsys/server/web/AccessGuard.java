package io.github.modsys.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.server.config.WebSettings;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Objects;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;

/** Refuses requests from other sites' pages, and requests without the token. */
public final class AccessGuard {
  private static final String BEARER = "Bearer ";

  private final WebSettings settings;

  public AccessGuard(WebSettings settings) {
    this.settings = settings;
  }

  /** Accepts only known host names, because another site can point its own name at this server. */
  void checkHost(Request request) {
    String host = host(request).toLowerCase(Locale.ROOT).replaceFirst(":[0-9]*$", "");
    boolean knownAddress =
        WebSettings.literal(host)
            .filter(address -> address.isLoopbackAddress() || settings.token().isPresent())
            .isPresent();
    if (!knownAddress && !settings.hosts().contains(host)) {
      throw new HttpRefusal(
          403,
          "this server does not answer to the name \"%s\": use its IP address, or add the name to hosts under [web]"
              .formatted(host));
    }
  }

  /** Checks the origin and the token. Only the panel's own files, which hold no data, skip this. */
  void checkCaller(Request request) {
    HttpFields headers = request.getHeaders();
    String origin = headers.get(HttpHeader.ORIGIN);
    String site = headers.get("Sec-Fetch-Site");
    boolean ownOrigin =
        origin == null
            || origin.equalsIgnoreCase("http://" + host(request))
            || origin.equalsIgnoreCase("https://" + host(request));
    if (!ownOrigin || !(site == null || site.equals("same-origin") || site.equals("none"))) {
      throw new HttpRefusal(403, "a page from another site may not use this server");
    }
    if (settings.token().isPresent() && !hasToken(request, settings.token().get())) {
      throw new HttpRefusal(
          401, "this server needs its token, in the header \"Authorization: Bearer TOKEN\"");
    }
  }

  private static boolean hasToken(Request request, String token) {
    String given = request.getHeaders().get(HttpHeader.AUTHORIZATION);
    return given != null
        && given.regionMatches(true, 0, BEARER, 0, BEARER.length())
        && MessageDigest.isEqual(
            given.substring(BEARER.length()).strip().getBytes(UTF_8), token.getBytes(UTF_8));
  }

  private static String host(Request request) {
    return Objects.requireNonNullElse(request.getHeaders().get(HttpHeader.HOST), "");
  }
}
