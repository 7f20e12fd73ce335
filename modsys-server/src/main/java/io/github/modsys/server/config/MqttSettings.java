package io.github.modsys.server.config;

import io.github.modsys.server.text.Names;
import io.github.modsys.toml.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Collection;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.TrustManagerFactory;

/**
 * The broker's address, and this server's name and credentials there.
 *
 * @param trust the authorities of {@code ca_file}; without them, the JVM's own
 */
public record MqttSettings(
    Broker broker,
    String prefix,
    String id,
    Optional<String> username,
    Optional<String> password,
    Optional<TrustManagerFactory> trust) {

  /** Where the broker is. */
  public record Broker(String host, int port, boolean tls) {
    private static final Pattern URL =
        Pattern.compile(
            "(?i)(tcp|mqtt|ssl|mqtts)://([\\w.-]+|\\[[0-9a-f:.]+])(?::([0-9]{1,5}))?/?");

    static Broker parse(String url) {
      // The text is not repeated in the message, since it may hold a password.
      Matcher parts = URL.matcher(url.strip());
      if (!parts.matches()) {
        throw new IllegalArgumentException(
            "url must be tcp://HOST:PORT, or ssl://HOST:PORT for TLS; username and password have keys of their own");
      }
      boolean tls = parts.group(1).matches("(?i)ssl|mqtts");
      int defaultPort = tls ? 8883 : 1883;
      int port = parts.group(3) == null ? defaultPort : Integer.parseInt(parts.group(3));
      if (port < 1 || port > 65_535) {
        throw new IllegalArgumentException(
            "the broker's port must be from 1 to 65535, not " + port);
      }
      return new Broker(parts.group(2), port, tls);
    }

    @Override
    public String toString() {
      return (tls ? "ssl://" : "tcp://") + host + ":" + port;
    }
  }

  static String checkPrefix(String prefix) {
    if (prefix.length() > 200
        || !prefix.matches("[^$/+#][^/+#]*(/[^/+#]+)*")
        || !prefix.equals(Names.printable(prefix))) {
      throw new IllegalArgumentException(
          "prefix must be topic levels such as \"modsys\" or \"works/hall2\", with no + or #, and no $ in front");
    }
    return prefix;
  }

  static TrustManagerFactory readAuthorities(Path file) {
    try {
      Collection<? extends Certificate> certificates =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(new ByteArrayInputStream(TextFile.bytes(file)));
      if (certificates.isEmpty()) {
        throw new IllegalArgumentException(file + " holds no certificate");
      }
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate certificate : certificates) {
        store.setCertificateEntry("authority" + store.size(), certificate);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      return trust;
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalArgumentException(file + " is not a file of certificates in PEM format", e);
    }
  }

  public String topic(String device, String leaf) {
    return prefix + "/" + Names.topicLevel(device) + "/" + leaf;
  }

  /** No device's topic ends in this word, so no device's name can clash with this topic. */
  public String availabilityTopic() {
    return prefix + "/servers/" + Names.topicLevel(id) + "/availability";
  }

  public String clientId() {
    return prefix + "-" + id;
  }

  @Override
  public String toString() {
    return broker.toString();
  }
}
